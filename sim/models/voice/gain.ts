import { approach } from "../block.ts";

/** One of a voice's ways into the mix: left, right or send. */
export class Gain {
  #value = 0;

  jumpTo(value: number): void {
    this.#value = value;
  }

  /** Adds the signal to `sums` from index `at` on, while gliding toward `target`. */
  mix(signal: Int32Array, frames: number, target: number, sums: Int32Array, at: number): void {
    let gain = this.#value;
    if (gain === 0 && target === 0) return;
    for (let frame = 0; frame < frames; frame++) {
      if (gain !== target) gain = approach(gain, target, 1);
      sums[at + frame] += Math.imul(signal[frame], gain) >> 4;
    }
    this.#value = gain;
  }
}
