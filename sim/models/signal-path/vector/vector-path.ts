/** The signal path in vector instructions. It gives the same bits as the plain one, for four voices at a time. */
import type { Config } from "../../../../gen/spec/config.ts";
import { undampedGain } from "../../../../gen/spec/reverb.ts";
import { INDEX } from "../../voice/registers.ts";
import { BLOCK_SAMPLES, ENVELOPE_FRACTION, type MixSettings, type SignalPath, type Stretch } from "../signal-path.ts";
import { LANES, MIX, PAN, PAST, SAMPLE_WORDS, STRIP, STRIPS, VOICES, WORDS } from "./layout.ts";
import { master, reverberate } from "./mix-kernels.ts";
import { pan, sound } from "./voice-kernels.ts";
import { type Compiled, compile } from "./wasm.ts";

type Kernels = Compiled<"sound" | "pan" | "reverberate" | "master">;

const PAGE_WORDS = 16384;
const compiled = new Map<number, (memory: WebAssembly.Memory) => Kernels>();

function kernelsFor({ interpolation, xorBits }: Config, memory: WebAssembly.Memory): Kernels {
  const curveBits = interpolation === "quadratic" ? 0x10000 - (0x10000 >> xorBits) : 0;
  const instantiate =
    compiled.get(curveBits) ?? compile({ sound: (k) => sound(k, curveBits), pan, reverberate, master });
  compiled.set(curveBits, instantiate);
  return instantiate(memory);
}

export class VectorPath implements SignalPath {
  readonly #words: Int32Array;
  readonly #samples: readonly Int16Array[];
  readonly #kernels: Kernels;
  readonly #hasReverb: boolean;
  /** The stretches that wait in the lanes. */
  readonly #waiting: Stretch[] = [];
  #lanesUsed = 0;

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
    for (let lane = 0; lane < this.#lanesUsed; lane++) if (this.#waiting[lane] === stretch) this.#playLanes();
    return this.#samples[this.#lanesUsed];
  }

  play(stretch: Stretch): void {
    const { registers } = stretch;
    const words = this.#words;
    const lane = this.#lanesUsed++;
    this.#waiting[lane] = stretch;
    words[VOICES.frames + lane] = stretch.frames;
    words[VOICES.place + lane] = stretch.place;
    words[VOICES.step + lane] = stretch.step;
    words[VOICES.filteredFrames + lane] = stretch.filtered ? stretch.frames : 0;
    words[VOICES.cross + lane] = registers[INDEX.filter_cross];
    words[VOICES.direct + lane] = registers[INDEX.filter_direct];
    words[VOICES.damping + lane] = registers[INDEX.filter_damping];
    words[VOICES.band + lane] = stretch.band;
    words[VOICES.low + lane] = stretch.low;
    words[VOICES.envelope + lane] = stretch.envelope;
    words[VOICES.target + lane] = registers[INDEX.level] << ENVELOPE_FRACTION;
    words[VOICES.rate + lane] = stretch.rate;
    words[PAN.at + lane] = stretch.at;
    this.#setGains(PAN.gains + LANES * lane, stretch.left, stretch.right, stretch.send);
    this.#setGains(PAN.targets + LANES * lane, registers[INDEX.left], registers[INDEX.right], registers[INDEX.send]);
    if (this.#lanesUsed === LANES) this.#playLanes();
  }

  endBlock(settings: MixSettings, out: Int16Array): void {
    const frames = out.length / 2;
    if (this.#lanesUsed > 0) this.#playLanes();
    if (this.#hasReverb) this.#reverberate(settings, frames);
    this.#words[MIX.gain] = settings.gain;
    this.#words[MIX.master] = settings.master;
    this.#kernels.master(frames);
    out.set(new Int16Array(this.#words.buffer, 4 * MIX.out, out.length));
  }

  #setGains(place: number, left: number, right: number, send: number): void {
    this.#words[place] = left;
    this.#words[place + 1] = right;
    this.#words[place + 2] = send;
  }

  #playLanes(): void {
    const words = this.#words;
    const kernels = this.#kernels;
    let longest = 0;
    for (let lane = 0; lane < this.#lanesUsed; lane++) longest = Math.max(longest, words[VOICES.frames + lane]);
    kernels.sound(longest);
    for (let lane = 0; lane < this.#lanesUsed; lane++) {
      this.#waiting[lane].band = words[VOICES.band + lane];
      this.#waiting[lane].low = words[VOICES.low + lane];
      words[PAN.lane] = lane;
      kernels.pan(words[VOICES.frames + lane]);
    }
    this.#lanesUsed = 0;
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
