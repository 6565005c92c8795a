import { DEFAULT_RATE } from "../../../gen/spec/registers.ts";
import * as block from "../block.ts";

const { SIGNAL, saturate } = block;
const FRACTION_BITS = 6;

/** Scales the signal by an envelope that moves by `stride` before each frame. Returns where it got to. */
function shape(from: number, to: number, start: number, stride: number): number {
  const move = stride | 0;
  let value = start | 0;
  for (let frame = from | 0, end = to | 0; frame < end; frame++) {
    value = (value + move) | 0;
    const level = value >> FRACTION_BITS;
    const sample = SIGNAL[frame];
    // The product has 33 bits, so it is made in two parts.
    const shaped = Math.imul(sample >> 14, level) + ((Math.imul(sample & 0x3fff, level) + 8192) >> 14);
    SIGNAL[frame] = saturate(shaped | 0, 16);
  }
  return value;
}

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
  apply(frames: number, targetLevel: number, rate: number): boolean {
    const target = targetLevel << FRACTION_BITS;
    const distance = target - this.#value;
    const stride = rate === 0 ? DEFAULT_RATE : rate;
    const framesShort = distance === 0 ? 0 : Math.min(frames, ((Math.abs(distance) - 1) / stride) | 0);
    this.#value = shape(0, framesShort, this.#value, distance < 0 ? -stride : stride);
    if (framesShort === frames) return false;
    this.#value = shape(framesShort, frames, target, 0);
    return distance !== 0;
  }
}
