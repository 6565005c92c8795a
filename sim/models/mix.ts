/** The sums of the voices, the reverb and the master volume. */
import type { Config } from "../../gen/spec/config.ts";
import { UNITY_GAIN } from "../../gen/spec/registers.ts";
import { approach, BLOCK_FRAMES, clamp, type ProbeListener, sat16 } from "./block.ts";
import { ReverbModel } from "./reverb.ts";

const SEND_LIMIT = 1 << 17;

function mastered(dry: number, wet: number, gain: number): number {
  return sat16(Math.floor(((dry + 16 * wet) * gain + 2048) / 4096) | 0);
}

export class Mix {
  /** The voices add the frames of a block to these. */
  readonly left = new Int32Array(BLOCK_FRAMES);
  readonly right = new Int32Array(BLOCK_FRAMES);
  readonly send = new Int32Array(BLOCK_FRAMES);
  readonly reverb?: ReverbModel;
  /** The MASTER register. */
  master = UNITY_GAIN;
  readonly #glides: boolean;
  readonly #probe?: ProbeListener;
  #gain = UNITY_GAIN;
  #lastSend = 0;

  constructor(config: Config, probe?: ProbeListener) {
    this.reverb = config.reverb ? new ReverbModel(config.reverb, config.sampleRate) : undefined;
    this.#glides = config.envelope;
    this.#probe = probe;
  }

  /** Turns the block's sums into interleaved frames in `out`, from frame `at` on, and clears them. */
  endBlock(frames: number, out: Int16Array, at: number): void {
    const { left, right, send, reverb } = this;
    for (let frame = 0; frame < frames; frame++) {
      reverb?.step(clamp(this.#lastSend >> 4, -SEND_LIMIT, SEND_LIMIT - 1));
      this.#lastSend = send[frame];
      this.#gain = this.#glides ? approach(this.#gain, this.master, 1) : this.master;
      const place = 2 * (at + frame);
      out[place] = mastered(left[frame], reverb?.left ?? 0, this.#gain);
      out[place + 1] = mastered(right[frame], reverb?.right ?? 0, this.#gain);
      if (this.#probe) this.#report(this.#probe, frame, out[place], out[place + 1]);
      left[frame] = right[frame] = send[frame] = 0;
    }
  }

  #report(probe: ProbeListener, frame: number, left: number, right: number): void {
    probe("mix_left", this.left[frame]);
    probe("mix_right", this.right[frame]);
    if (this.reverb) {
      probe("mix_send", this.send[frame]);
      probe("wet_left", this.reverb.left);
      probe("wet_right", this.reverb.right);
    }
    probe("left", left);
    probe("right", right);
  }
}
