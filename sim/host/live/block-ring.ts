import type { Clock, Priority } from "./scheduler.ts";

export const RING_BLOCKS = 16;
/** M2 and M3: making sound is High with this many blocks waiting or fewer, and Normal up to the second. */
const [HIGH_UP_TO, NORMAL_UP_TO] = [5, 10];

export interface Speaker {
  /** Whether it can take more. While it cannot, the ring's clock stands still. */
  readonly ready: boolean;
  play(frames: Int16Array): void;
}

/** Blocks of frames that wait for their time. It starts to empty when it has first filled. */
export class BlockRing {
  /** How often a block was due and none was there. The gap is left as a gap: nothing is played twice. */
  underflows = 0;
  private readonly blocks: Int16Array[] = [];
  private due: number | undefined;

  constructor(
    private readonly speaker: Speaker,
    private readonly clock: Clock,
    private readonly blockSeconds: number,
  ) {}

  /** M1, the blocks that wait, once those that are due have gone to the speaker. */
  fill(): number {
    const now = this.clock.now();
    while (this.due !== undefined && this.due <= now) {
      if (!this.speaker.ready) {
        this.due = now;
        break;
      }
      const block = this.blocks.shift();
      if (block) this.speaker.play(block);
      else this.underflows++;
      this.due = block ? this.due + this.blockSeconds : undefined;
    }
    return this.blocks.length;
  }

  priority(): Priority {
    const fill = this.fill();
    const waitingToStart = this.due === undefined && fill < RING_BLOCKS;
    return waitingToStart || fill <= HIGH_UP_TO ? "high" : fill <= NORMAL_UP_TO ? "normal" : "low";
  }

  push(block: Int16Array): void {
    if (this.fill() === RING_BLOCKS) throw new RangeError("the ring is full");
    this.blocks.push(block);
    if (this.blocks.length === RING_BLOCKS) this.due ??= this.clock.now();
  }

  /** Hands over all that is left, at the end. */
  flush(): void {
    for (const block of this.blocks.splice(0)) this.speaker.play(block);
    this.due = undefined;
  }
}
