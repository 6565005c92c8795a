/** What comes after a frame has been made: the ring buffer, the one-bit output, and the rule that guards the ring. */

export interface Tick {
  /** The number of the frame that the DAC gets; none if the ring is empty. */
  readonly frame?: number;
  /** Frames that were waiting. */
  readonly fill: number;
}

/** A queue: frames enter at the times `arrivals`, and the oldest leaves at each of the times `deadlines`. */
export function playOut(arrivals: readonly number[], deadlines: readonly number[]): Tick[] {
  let [arrived, played] = [0, 0];
  return deadlines.map((deadline) => {
    while (arrivals[arrived] <= deadline) arrived++;
    const fill = arrived - played;
    return fill > 0 ? { frame: played++, fill } : { fill };
  });
}

/**
 * The one-bit pin for one channel, a level for each clock. After a frame's first clock, which gives 0, the ones sent so
 * far are the whole part of the sum of (sample + 32768) / 65536.
 */
export function oneBitLevels(samples: readonly number[], clocksPerFrame: number): Uint8Array {
  const levels = new Uint8Array(samples.length * clocksPerFrame);
  let [owed, sent] = [0, 0];
  samples.forEach((sample, frame) => {
    for (let clock = 1; clock < clocksPerFrame; clock++) {
      owed += (sample + 32768) / 65536;
      levels[frame * clocksPerFrame + clock] = Math.floor(owed) - sent;
      sent = Math.floor(owed);
    }
  });
  return levels;
}

export interface Thresholds {
  readonly high: number;
  readonly normal: number;
  readonly equal: boolean;
}

/** The priority of making sound, by the frames that wait. */
export function soundPriority(fill: number, { high, normal, equal }: Thresholds): "high" | "normal" | "low" {
  if (equal) return "normal";
  if (fill <= high) return "high";
  return fill <= normal ? "normal" : "low";
}
