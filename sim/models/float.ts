/** What a float delay line does to the values that pass through it, as docs/float.md defines. */
import type { FloatFormat } from "../../gen/spec/float-format.ts";
import { saturate } from "./numbers.ts";

const NOISE_SEED = 0x2545f491;

/** The least shift at which the value fits the mantissa. */
export function shiftOf(value: number, mantissaBits: number): number {
  const magnitude = value < 0 ? ~value : value;
  return 32 - Math.clz32(magnitude >> (mantissaBits - 1));
}

/** The value that comes back from its float. */
export function floated(value: number, mantissaBits: number): number {
  return value & (-1 << shiftOf(value, mantissaBits));
}

/** Rounds down, and then adds 1 to what is negative. */
export function inward(value: number): number {
  const floor = Math.floor(value) | 0;
  return floor + (floor >>> 31);
}

/** The way into one line. */
export class FloatRounder {
  readonly #options: FloatFormat & { errorFeedback: boolean; noise: boolean };
  #error = 0;
  #random = NOISE_SEED;

  constructor(options: FloatFormat & { errorFeedback: boolean; noise: boolean }) {
    this.#options = options;
  }

  /** What the line will give back for this value. */
  store(value: number): number {
    const { linearBits, mantissaBits, errorFeedback, noise } = this.#options;
    const wanted = saturate(value + this.#error, linearBits);
    const dither = noise ? this.#nextRandom() % 2 ** shiftOf(wanted, mantissaBits) : 0;
    const stored = floated(saturate(wanted + dither, linearBits), mantissaBits);
    if (errorFeedback) this.#error = wanted - stored;
    return stored;
  }

  #nextRandom(): number {
    this.#random ^= this.#random << 13;
    this.#random ^= this.#random >>> 17;
    this.#random ^= this.#random << 5;
    return this.#random >>> 0;
  }
}
