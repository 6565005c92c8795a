import * as block from "../block.ts";

const { SIGNAL, SUMS, glide } = block;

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

  /** Adds the signal to the mix, from frame `at` on. The gains glide toward those given. */
  mix(frames: number, at: number, left: number, right: number, send: number): void {
    for (let from = 0, to = 0; from < frames; from = to) {
      this.jumpTo(glide(this.#left, left), glide(this.#right, right), glide(this.#send, send));
      to = this.#left === left && this.#right === right && this.#send === send ? frames : from + 1;
      this.#add(from, to, at);
    }
  }

  #add(from: number, to: number, at: number): void {
    const left = this.#left;
    const right = this.#right;
    const send = this.#send;
    for (let frame = from | 0, end = to | 0, place = (3 * (at + from)) | 0; frame < end; frame++, place += 3) {
      const sample = SIGNAL[frame];
      SUMS[place] += Math.imul(sample, left) >> 4;
      SUMS[place + 1] += Math.imul(sample, right) >> 4;
      SUMS[place + 2] += Math.imul(sample, send) >> 4;
    }
  }
}
