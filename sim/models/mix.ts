/** The sums of the voices, the reverb and the master volume. */
import type { Config } from "../../gen/spec/config.ts";
import { UNITY_GAIN } from "../../gen/spec/registers.ts";
import { SIGNAL_BITS } from "../../gen/spec/reverb.ts";
import type { ProbeListener } from "./block.ts";
import * as block from "./block.ts";
import { ReverbModel } from "./reverb.ts";

const { BLOCK_FRAMES, SUMS, glide, saturate } = block;

function mastered(dry: number, wet: number, gain: number): number {
  const sum = (dry + (wet << 4)) | 0;
  // The product has 39 bits, so it is made in two parts.
  return saturate((Math.imul(sum >> 12, gain) + ((Math.imul(sum & 0xfff, gain) + 2048) >> 12)) | 0, 16);
}

export class Mix {
  readonly reverb?: ReverbModel;
  /** The MASTER register. */
  master = UNITY_GAIN;
  readonly #glides: boolean;
  readonly #probe?: ProbeListener;
  /** What the reverb hears in each frame of the block, which is the send of the frame before. */
  readonly #sends = new Int32Array(BLOCK_FRAMES + 1);
  readonly #wetLeft = new Int32Array(BLOCK_FRAMES);
  readonly #wetRight = new Int32Array(BLOCK_FRAMES);
  #gain = UNITY_GAIN;

  constructor(config: Config, probe?: ProbeListener) {
    this.reverb = config.reverb ? new ReverbModel(config.reverb, config.sampleRate) : undefined;
    this.#glides = config.envelope;
    this.#probe = probe;
  }

  /** Turns the block's sums into interleaved frames in `out`. */
  endBlock(frames: number, out: Int16Array): void {
    if (this.reverb) this.#reverberate(this.reverb, frames);
    this.#master(frames, out);
    if (this.#probe) this.#report(this.#probe, out);
  }

  #reverberate(reverb: ReverbModel, frames: number): void {
    const sends = this.#sends;
    const bits = SIGNAL_BITS;
    for (let frame = 0; frame < frames; frame++) sends[frame + 1] = saturate(SUMS[3 * frame + 2] >> 4, bits);
    reverb.process(sends, this.#wetLeft, this.#wetRight, frames);
    sends[0] = sends[frames];
  }

  #master(frames: number, out: Int16Array): void {
    const { master } = this;
    const wetLeft = this.#wetLeft;
    const wetRight = this.#wetRight;
    let gain = this.#glides ? this.#gain : master;
    for (let frame = 0; frame < frames; frame++) {
      gain = glide(gain, master);
      out[2 * frame] = mastered(SUMS[3 * frame], wetLeft[frame], gain);
      out[2 * frame + 1] = mastered(SUMS[3 * frame + 1], wetRight[frame], gain);
    }
    this.#gain = gain;
  }

  /** Of a block of one frame. */
  #report(probe: ProbeListener, [left, right]: Int16Array): void {
    const [mixLeft, mixRight, mixSend] = SUMS;
    probe("mix_left", mixLeft);
    probe("mix_right", mixRight);
    if (this.reverb) {
      probe("mix_send", mixSend);
      probe("wet_left", this.#wetLeft[0]);
      probe("wet_right", this.#wetRight[0]);
    }
    probe("left", left);
    probe("right", right);
  }
}
