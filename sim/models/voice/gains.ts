import * as block from "../block.ts";

const { SIGNAL, glide } = block;

/** A voice's ways into the mix: left, right and send. */
export class Gains {
  #left = 0;
  #right = 0;
  #send = 0;

  jumpTo(left: number, right: number, send: number): void {
    this.#left = left;
    this.#right = right;
    this.#send = send;
  }

  /** Adds the signal to `sums`, which hold three a frame, from frame `at` on. The gains glide toward those given. */
  mix(frames: number, sums: Int32Array, at: number, left: number, right: number, send: number): void {
    for (let from = 0, to = 0; from < frames; from = to) {
      this.jumpTo(glide(this.#left, left), glide(this.#right, right), glide(this.#send, send));
      to = this.#left === left && this.#right === right && this.#send === send ? frames : from + 1;
      this.#add(from, to, sums, at);
    }
  }

  #add(from: number, to: number, sums: Int32Array, at: number): void {
    const left = this.#left;
    const right = this.#right;
    const send = this.#send;
    for (let frame = from, place = 3 * (at + from); frame < to; frame++, place = (place + 3) | 0) {
      const sample = SIGNAL[frame];
      sums[place] += Math.imul(sample, left) >> 4;
      sums[(place + 1) | 0] += Math.imul(sample, right) >> 4;
      sums[(place + 2) | 0] += Math.imul(sample, send) >> 4;
    }
  }
}
