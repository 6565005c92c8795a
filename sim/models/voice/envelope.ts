import { DEFAULT_RATE } from "../../../gen/spec/registers.ts";
import { approach, sat16 } from "../block.ts";

const FRACTION_BITS = 6;

export class Envelope {
  #value = 0;

  get level(): number {
    return this.#value >> FRACTION_BITS;
  }

  standsAt(level: number): boolean {
    return this.#value === level << FRACTION_BITS;
  }

  jumpTo(level: number): void {
    this.#value = level << FRACTION_BITS;
  }

  /** Scales the signal while moving toward `targetLevel`. Returns whether a move got it there. */
  apply(signal: Int32Array, frames: number, targetLevel: number, rate: number): boolean {
    const target = targetLevel << FRACTION_BITS;
    const stride = rate === 0 ? DEFAULT_RATE : rate;
    const moves = this.#value !== target;
    let value = this.#value;
    for (let frame = 0; frame < frames; frame++) {
      if (value !== target) value = approach(value, target, stride);
      const level = value >> FRACTION_BITS;
      const sample = signal[frame];
      // The product has 33 bits, so it is made in two parts.
      signal[frame] = sat16((Math.imul(sample >> 14, level) + ((Math.imul(sample & 0x3fff, level) + 8192) >> 14)) | 0);
    }
    this.#value = value;
    return moves && value === target;
  }
}
