/** Plays in real time: one task makes sound into a ring, and the others keep it supplied. */
import { setTimeout } from "node:timers/promises";
import { BlockRing, RING_BLOCKS, type Speaker } from "./block-ring.ts";
import { type Clock, type Priority, Scheduler, type Task } from "./scheduler.ts";

export const BLOCK_FRAMES = 128;
const METER_SECONDS = 0.1;

export const systemClock: Clock = {
  now: () => performance.now() / 1000,
  sleep: (seconds) => setTimeout(1000 * seconds),
};

/** Something to play. */
export interface Performer {
  /** Up to BLOCK_FRAMES frames, or nothing once it is over. */
  nextBlock(): Promise<Int16Array | undefined>;
  /** What it needs done beside, such as reading MIDI or refilling a stream. */
  readonly tasks: readonly Task[];
}

export interface Reading {
  readonly seconds: number;
  /** Since the last reading, from 0 to 1. */
  readonly peak: number;
  readonly underflows: number;
}

export interface PlaybackOptions {
  readonly rate: number;
  readonly speaker: Speaker;
  readonly meter?: (reading: Reading) => void;
  readonly clock?: Clock;
  /** Leaves making sound at Normal, whatever the ring's fill. */
  readonly equalPriorities?: boolean;
  readonly signal?: AbortSignal;
}

export async function playLive(performer: Performer, options: PlaybackOptions): Promise<Reading> {
  const { rate, speaker, meter, clock = systemClock } = options;
  const blockSeconds = BLOCK_FRAMES / rate;
  const ring = new BlockRing(speaker, clock, blockSeconds);
  let [frames, peak, over, nextReading] = [0, 0, false, 0];
  const reading = (): Reading => ({ seconds: frames / rate, peak: peak / 32768, underflows: ring.underflows });
  const priority = (): Priority => (options.equalPriorities ? "normal" : ring.priority());

  const sound: Task = {
    priority,
    async run() {
      while (ring.fill() < RING_BLOCKS) {
        const block = await performer.nextBlock();
        over = !block;
        if (!block) return;
        ring.push(block);
        frames += block.length / 2;
        peak = block.reduce((most, sample) => Math.max(most, Math.abs(sample)), peak);
        if (priority() !== "high") return;
      }
    },
  };
  const levelMeter: Task = {
    run() {
      if (clock.now() < nextReading) return;
      meter?.(reading());
      [peak, nextReading] = [0, clock.now() + METER_SECONDS];
    },
  };

  const scheduler = new Scheduler([...performer.tasks, sound, levelMeter], clock, blockSeconds);
  let lastPause = clock.now();
  while (!over && !options.signal?.aborted) {
    await scheduler.round();
    // Input and signals only arrive during a pause, so there is a short one even when time is tight.
    const full = ring.fill() === RING_BLOCKS;
    if (!full && clock.now() - lastPause < RING_BLOCKS * blockSeconds) continue;
    await clock.sleep(full ? blockSeconds / 2 : 0);
    lastPause = clock.now();
  }
  ring.flush();
  return reading();
}

/** The same, cut off after so many frames. */
export function limited(performer: Performer, frames: number): Performer {
  let left = frames;
  return {
    tasks: performer.tasks,
    async nextBlock() {
      const block = left > 0 ? (await performer.nextBlock())?.subarray(0, 2 * left) : undefined;
      left -= (block?.length ?? 0) / 2;
      return block;
    },
  };
}
