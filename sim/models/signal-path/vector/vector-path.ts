/** The signal path in vector instructions. It gives the same bits as the plain one, for four voices at a time. */
import type { Config } from "../../../../gen/spec/config.ts";
import { undampedGain } from "../../../../gen/spec/reverb.ts";
import { INDEX } from "../../voice/registers.ts";
import {
  BLOCK_FRAMES,
  BLOCK_SAMPLES,
  ENVELOPE_FRACTION,
  type MixSettings,
  type SignalPath,
  type Stretch,
} from "../signal-path.ts";
import { LANES, MIX, PAST, SAMPLE_WORDS, STRIP, STRIPS, VOICES, WORDS } from "./layout.ts";
import { master, reverberate } from "./mix-kernels.ts";
import { sound } from "./voice-kernel.ts";
import { type Compiled, compile } from "./wasm.ts";

type Kernels = Compiled<"sound" | "reverberate" | "master">;

const PAGE_WORDS = 16384;
const compiled = new Map<number, (memory: WebAssembly.Memory) => Kernels>();

function kernelsFor({ interpolation, xorBits }: Config, memory: WebAssembly.Memory): Kernels {
  const curveBits = interpolation === "quadratic" ? 0x10000 - (0x10000 >> xorBits) : 0;
  const instantiate = compiled.get(curveBits) ?? compile({ sound: (k) => sound(k, curveBits), reverberate, master });
  compiled.set(curveBits, instantiate);
  return instantiate(memory);
}

export class VectorPath implements SignalPath {
  readonly #words: Int32Array;
  readonly #samples: readonly Int16Array[];
  readonly #kernels: Kernels;
  readonly #hasReverb: boolean;
  /** The stretch in each lane. They wait until no lane is free. */
  readonly #playing = Array.from<unknown, Stretch | undefined>({ length: LANES }, () => undefined);
  readonly #framesLeft = new Int32Array(LANES);
  #freeLane = 0;

  constructor(config: Config) {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(WORDS / PAGE_WORDS) });
    this.#words = new Int32Array(memory.buffer);
    this.#samples = Array.from(
      { length: LANES },
      (_, lane) => new Int16Array(memory.buffer, 4 * (VOICES.samples + lane * SAMPLE_WORDS), BLOCK_SAMPLES),
    );
    this.#kernels = kernelsFor(config, memory);
    this.#hasReverb = config.reverb !== false;
  }

  open(stretch: Stretch): Int16Array {
    while (this.#playing.includes(stretch)) this.#advance();
    return this.#samples[this.#freeLane];
  }

  play(stretch: Stretch): void {
    const { registers, filtered } = stretch;
    const words = this.#words;
    const lane = this.#freeLane;
    this.#playing[lane] = stretch;
    this.#framesLeft[lane] = stretch.frames;
    words[VOICES.at + lane] = stretch.at;
    words[VOICES.place + lane] = stretch.place;
    words[VOICES.step + lane] = stretch.step;
    // With no coefficients, the filter's state stays as it is.
    words[VOICES.filtered + lane] = filtered ? -1 : 0;
    words[VOICES.cross + lane] = filtered ? registers[INDEX.filter_cross] : 0;
    words[VOICES.direct + lane] = filtered ? registers[INDEX.filter_direct] : 0;
    words[VOICES.damping + lane] = filtered ? registers[INDEX.filter_damping] : 0;
    words[VOICES.band + lane] = stretch.band;
    words[VOICES.low + lane] = stretch.low;
    words[VOICES.envelope + lane] = stretch.envelope;
    words[VOICES.target + lane] = registers[INDEX.level] << ENVELOPE_FRACTION;
    words[VOICES.rate + lane] = stretch.rate;
    words[VOICES.left + lane] = stretch.left;
    words[VOICES.right + lane] = stretch.right;
    words[VOICES.send + lane] = stretch.send;
    words[VOICES.leftTarget + lane] = registers[INDEX.left];
    words[VOICES.rightTarget + lane] = registers[INDEX.right];
    words[VOICES.sendTarget + lane] = registers[INDEX.send];
    this.#freeLane = this.#playing.indexOf(undefined);
    if (this.#freeLane < 0) this.#advance();
  }

  endBlock(settings: MixSettings, out: Int16Array): void {
    const frames = out.length / 2;
    while (this.#playing.some(Boolean)) this.#advance();
    if (this.#hasReverb) this.#reverberate(settings, frames);
    this.#words[MIX.gain] = settings.gain;
    this.#words[MIX.master] = settings.master;
    this.#kernels.master(frames);
    out.set(new Int16Array(this.#words.buffer, 4 * MIX.out, out.length));
  }

  /** Runs all lanes until one of the stretches is done. */
  #advance(): void {
    const words = this.#words;
    let frames = BLOCK_FRAMES;
    for (let lane = 0; lane < LANES; lane++) {
      if (this.#playing[lane]) frames = Math.min(frames, this.#framesLeft[lane]);
      else this.#park(lane);
    }
    this.#kernels.sound(frames);
    for (let lane = 0; lane < LANES; lane++) {
      const stretch = this.#playing[lane];
      words[VOICES.at + lane] += frames;
      this.#framesLeft[lane] -= frames;
      if (!stretch || this.#framesLeft[lane] > 0) continue;
      stretch.band = words[VOICES.band + lane];
      stretch.low = words[VOICES.low + lane];
      this.#playing[lane] = undefined;
      this.#freeLane = lane;
    }
  }

  /** A lane with no stretch runs too, where it does no harm. */
  #park(lane: number): void {
    this.#words[VOICES.at + lane] = BLOCK_FRAMES;
    this.#words[VOICES.place + lane] = this.#words[VOICES.step + lane] = 0;
  }

  #reverberate(settings: MixSettings, frames: number): void {
    const words = this.#words;
    if (words[MIX.oldest] + PAST + frames > STRIP) this.#rewind();
    words[MIX.feedback] = (settings.reverb_decay * undampedGain(settings.reverb_damping)) >> 10;
    words[MIX.damping] = settings.reverb_damping;
    words[MIX.level] = 32 * settings.reverb_level;
    this.#kernels.reverberate(frames);
    words[MIX.oldest] += frames;
  }

  #rewind(): void {
    const oldest = this.#words[MIX.oldest];
    for (let start = MIX.strips; start < MIX.strips + STRIPS * STRIP; start += STRIP)
      this.#words.copyWithin(start, start + oldest, start + oldest + PAST);
    this.#words[MIX.oldest] = 0;
  }
}
