import type { Config } from "../../../gen/spec/config.ts";
import * as block from "../block.ts";

const { SIGNAL, BLOCK_FRAMES } = block;
const HIGHEST_PITCH = 16;
const SAMPLES = new Int32Array(HIGHEST_PITCH * (BLOCK_FRAMES + 1));

/** Reads between samples. Linear interpolation is the quadratic kind with a flat parabola. */
export class Interpolator {
  /** What `resample` reads. Voices take turns with it. */
  readonly samples = SAMPLES;
  /** By the top 12 bits of the fraction, which is the most that `xorBits` can take. */
  readonly #parabolas: Int16Array;

  constructor({ interpolation, xorBits }: Pick<Config, "interpolation" | "xorBits">) {
    const size = 2 ** xorBits;
    const height = interpolation === "quadratic" ? 2 ** 17 : 0;
    this.#parabolas = Int16Array.from({ length: 2 ** 12 }, (_, top) => {
      const a = top >> (12 - xorBits);
      return Math.floor((a * (size - 1 - a) * height) / size ** 2);
    });
  }

  /** Makes the signal from the samples at `first`, `first + step` and so on, in 65,536ths of an index. */
  resample(first: number, step: number, frames: number): void {
    const parabolas = this.#parabolas;
    for (let frame = 0, place = first | 0; frame < frames; frame++, place = (place + step) | 0) {
      const n = place >> 16;
      const fraction = place & 0xffff;
      const here = SAMPLES[n];
      const next = SAMPLES[n + 1];
      const bend = (here - SAMPLES[n - 1] - (SAMPLES[n + 2] - next)) | 0;
      const parabola = parabolas[fraction >> 4];
      // The product has 33 bits, so it is made in two parts.
      const correction = Math.imul(bend >> 15, parabola) + (Math.imul(bend & 0x7fff, parabola) >> 15);
      const linear = Math.imul(next - here, fraction >> 1) >> 11;
      SIGNAL[frame] = here + ((linear + correction + 8) >> 4);
    }
  }
}
