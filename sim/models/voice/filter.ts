import { sat16, sat24 } from "../block.ts";

/** A state-variable low-pass with trapezoidal integrators. */
export class Filter {
  #band = 0;
  #low = 0;

  start(): void {
    this.#band = 0;
    this.#low = 0;
  }

  apply(signal: Int32Array, frames: number, cross: number, direct: number, damping: number): void {
    let band = this.#band;
    let low = this.#low;
    for (let frame = 0; frame < frames; frame++) {
      const b = band >> 8;
      const before = low >> 6;
      const v = sat16((signal[frame] - before) >> 2);
      band = sat24((band + (Math.imul(cross, v) >> 6) + (Math.imul(damping, b) >> 6)) | 0);
      low = sat24((low + (Math.imul(cross, b) >> 6) + (Math.imul(direct, v) >> 6)) | 0);
      signal[frame] = (before + (low >> 6)) >> 1;
    }
    this.#band = band;
    this.#low = low;
  }
}
