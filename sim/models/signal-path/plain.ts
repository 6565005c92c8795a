/** The signal path as docs/arithmetic.md writes it, one frame after another. Co-simulation compares this one. */
import type { Config } from "../../../gen/spec/config.ts";
import { SIGNAL_BITS } from "../../../gen/spec/reverb.ts";
import { approach, saturate } from "../numbers.ts";
import { INDEX } from "../voice/registers.ts";
import { ReverbModel } from "./reverb.ts";
import {
  BLOCK_FRAMES,
  BLOCK_SAMPLES,
  ENVELOPE_FRACTION,
  type MixSettings,
  type ProbeListener,
  type SignalPath,
  type Stretch,
} from "./signal-path.ts";

/** `>>`, for a value that may not fit 32 bits. */
function shifted(value: number, bits: number): number {
  return Math.floor(value / (1 << bits)) | 0;
}

function filter(stretch: Stretch, source: number): number {
  const { band, low, registers } = stretch;
  const cross = registers[INDEX.filter_cross];
  const b = band >> 8;
  const v = saturate((source - (low >> 6)) >> 2, 16);
  stretch.band = saturate(band + ((cross * v) >> 6) + ((registers[INDEX.filter_damping] * b) >> 6), 24);
  stretch.low = saturate(low + ((cross * b) >> 6) + ((registers[INDEX.filter_direct] * v) >> 6), 24);
  return ((low >> 6) + (stretch.low >> 6)) >> 1;
}

export class PlainPath implements SignalPath {
  readonly #samples = new Int16Array(BLOCK_SAMPLES);
  readonly #left = new Int32Array(BLOCK_FRAMES);
  readonly #right = new Int32Array(BLOCK_FRAMES);
  readonly #send = new Int32Array(BLOCK_FRAMES);
  readonly #reverb?: ReverbModel;
  #lastSend = 0;

  constructor(
    private readonly config: Config,
    private readonly probe?: ProbeListener,
  ) {
    this.#reverb = config.reverb ? new ReverbModel() : undefined;
  }

  open(): Int16Array {
    return this.#samples;
  }

  play(stretch: Stretch): void {
    const { voice, registers, at, frames, place, step, rate } = stretch;
    for (let frame = 0; frame < frames; frame++) {
      const source = this.#interpolate(place + frame * step);
      const filtered = stretch.filtered ? filter(stretch, source) : source;
      const envelope = approach(stretch.envelope, registers[INDEX.level] << ENVELOPE_FRACTION, rate * (frame + 1));
      const level = envelope >> ENVELOPE_FRACTION;
      const shaped = saturate(shifted(filtered * level + 8192, 14), 16);
      this.#left[at + frame] += (shaped * approach(stretch.left, registers[INDEX.left], frame + 1)) >> 4;
      this.#right[at + frame] += (shaped * approach(stretch.right, registers[INDEX.right], frame + 1)) >> 4;
      this.#send[at + frame] += (shaped * approach(stretch.send, registers[INDEX.send], frame + 1)) >> 4;

      this.probe?.("source", source, voice);
      if (this.config.filter) this.probe?.("filtered", filtered, voice);
      this.probe?.("level", level, voice);
      this.probe?.("shaped", shaped, voice);
    }
  }

  endBlock(settings: MixSettings, out: Int16Array): void {
    const frames = out.length / 2;
    for (let frame = 0; frame < frames; frame++) {
      const [wetLeft, wetRight] = this.#reverberate(frame, settings);
      const gain = approach(settings.gain, settings.master, frame + 1);
      const mastered = (dry: number, wet: number): number => saturate(shifted((dry + 16 * wet) * gain + 2048, 12), 16);
      out[2 * frame] = mastered(this.#left[frame], wetLeft);
      out[2 * frame + 1] = mastered(this.#right[frame], wetRight);

      this.probe?.("mix_left", this.#left[frame]);
      this.probe?.("mix_right", this.#right[frame]);
      this.probe?.("left", out[2 * frame]);
      this.probe?.("right", out[2 * frame + 1]);
    }
    for (const sums of [this.#left, this.#right, this.#send]) sums.fill(0, 0, frames);
  }

  #interpolate(place: number): number {
    const n = place >> 16;
    const fraction = place & 0xffff;
    const [before, here, next, after] = this.#samples.subarray(n - 1, n + 3);
    const bits = this.config.interpolation === "quadratic" ? this.config.xorBits : 0;
    const a = fraction >> (16 - bits);
    const parabola = shifted(a * (2 ** bits - 1 - a) * 2 ** 17, 2 * bits);
    const correction = shifted((here - before - (after - next)) * parabola, 15);
    const linear = shifted((next - here) * (fraction >> 1), 11);
    return (16 * here + linear + correction + 8) >> 4;
  }

  #reverberate(frame: number, settings: MixSettings): number[] {
    if (!this.#reverb) return [0, 0];
    const wet = this.#reverb.next(this.#lastSend, settings);
    this.#lastSend = saturate(this.#send[frame] >> 4, SIGNAL_BITS);
    this.probe?.("mix_send", this.#send[frame]);
    this.probe?.("wet_left", wet[0]);
    this.probe?.("wet_right", wet[1]);
    return wet;
  }
}
