import type { Config } from "../../../gen/spec/config.ts";

/** Reads between samples. Linear interpolation is the quadratic kind with a flat parabola. */
export class Interpolator {
  readonly #parabola: Int32Array;
  readonly #ignoredBits: number;

  constructor({ interpolation, xorBits }: Pick<Config, "interpolation" | "xorBits">) {
    const size = 2 ** xorBits;
    const height = interpolation === "quadratic" ? 2 ** 17 : 0;
    this.#parabola = Int32Array.from({ length: size }, (_, a) => Math.floor((a * (size - 1 - a) * height) / size ** 2));
    this.#ignoredBits = 16 - xorBits;
  }

  /** Reads `samples` at `first`, `first + step` and so on, in 65,536ths of an index. */
  resample(samples: Int32Array, first: number, step: number, out: Int32Array, frames: number): void {
    const parabolas = this.#parabola;
    const ignoredBits = this.#ignoredBits;
    for (let frame = 0, place = first; frame < frames; frame++, place = (place + step) | 0) {
      const n = place >> 16;
      const fraction = place & 0xffff;
      const here = samples[n];
      const next = samples[n + 1];
      const bend = (here - samples[n - 1] - (samples[n + 2] - next)) | 0;
      const parabola = parabolas[fraction >> ignoredBits];
      // The product has 33 bits, so it is made in two parts.
      const correction = Math.imul(bend >> 15, parabola) + (Math.imul(bend & 0x7fff, parabola) >> 15);
      const linear = Math.imul(next - here, fraction >> 1) >> 11;
      out[frame] = here + ((linear + correction + 8) >> 4);
    }
  }
}
