import type { Config } from "../../../gen/spec/config.ts";
import * as block from "../block.ts";

const { SAMPLES, SIGNAL } = block;

/** Reads between samples. */
export class Interpolator {
  /** The bits of the fraction that make the parabola. Linear interpolation has none, so its parabola is flat. */
  readonly #curveBits: number;

  constructor({ interpolation, xorBits }: Pick<Config, "interpolation" | "xorBits">) {
    this.#curveBits = interpolation === "quadratic" ? 0x10000 - (0x10000 >> xorBits) : 0;
  }

  /** Makes SIGNAL from SAMPLES at `first`, `first + step` and so on, in 65,536ths of an index. */
  resample(first: number, step: number, frames: number): void {
    const curveBits = this.#curveBits | 0;
    const stride = step | 0;
    for (let frame = 0, end = frames | 0, place = first | 0; frame < end; frame++, place = (place + stride) | 0) {
      const n = place >> 16;
      const here = SAMPLES[n];
      const next = SAMPLES[n + 1];
      const bend = (here - SAMPLES[n - 1] - (SAMPLES[n + 2] - next)) | 0;
      const x = place & curveBits;
      const parabola = Math.imul(x, curveBits - x) >> 15;
      // The product has 33 bits, so it is made in two parts.
      const correction = Math.imul(bend >> 15, parabola) + (Math.imul(bend & 0x7fff, parabola) >> 15);
      const linear = Math.imul(next - here, (place & 0xffff) >> 1) >> 11;
      SIGNAL[frame] = here + ((linear + correction + 8) >> 4);
    }
  }
}
