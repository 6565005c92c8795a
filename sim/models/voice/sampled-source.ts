import * as block from "../block.ts";
import type { Interpolator } from "./interpolation.ts";
import type { Mode } from "./registers.ts";
import type { SampleSequence } from "./sample-sequence.ts";
import type { VoiceSource } from "./source.ts";

const { SAMPLES } = block;
const WINDOW = 4;

export class SampledSource implements VoiceSource {
  /** The last samples fetched, oldest first. */
  readonly #window = new Int32Array(WINDOW);

  constructor(
    private readonly sequence: SampleSequence,
    private readonly interpolator: Interpolator,
    private readonly lookahead: number,
  ) {}

  get newest(): number {
    return this.#window[WINDOW - 1];
  }

  start({ format, loop }: Mode): void {
    this.sequence.start(format);
    SAMPLES.fill(0, 0, WINDOW);
    this.sequence.fetch(loop, WINDOW - 1 - this.lookahead, WINDOW);
    this.#window.set(SAMPLES.subarray(0, WINDOW));
  }

  render(frames: number, phase: number, step: number, { loop }: Mode): number {
    const window = this.#window;
    const fraction = phase & 0xffff;
    const fetched = (fraction + step * frames) >> 16;
    for (let i = 0; i < WINDOW; i++) SAMPLES[i] = window[i];
    this.sequence.fetch(loop, WINDOW, WINDOW + fetched);
    for (let i = 0; i < WINDOW; i++) window[i] = SAMPLES[fetched + i];

    const first = ((WINDOW - 1 - this.lookahead) << 16) + fraction + step;
    const sounding = this.sequence.zeros > this.lookahead ? this.#framesBeforeZeros(first, step, fetched) : frames;
    this.interpolator.resample(first, step, sounding);
    return sounding;
  }

  #framesBeforeZeros(first: number, step: number, fetched: number): number {
    const distance = ((WINDOW + fetched - this.sequence.zeros) << 16) - first;
    return distance > 0 ? Math.ceil(distance / step) | 0 : 0;
  }
}
