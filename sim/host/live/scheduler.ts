/** Shares one thread among tasks, after the lapsed patent JP4096751B2. */

export const PRIORITIES = ["high", "normal", "low"] as const;
export type Priority = (typeof PRIORITIES)[number];

export interface Task {
  /** Asked at the start of each round. Normal if not given. */
  priority?(): Priority;
  /** Does a short piece of work, or nothing. */
  run(): void | Promise<void>;
}

/** In seconds. */
export interface Clock {
  now(): number;
  sleep(seconds: number): Promise<void>;
}

export class Scheduler {
  /** The task that has waited longest comes first, so that a round cut short starves none. */
  private readonly queue: Task[];

  constructor(
    tasks: readonly Task[],
    private readonly clock: Clock,
    private readonly roundSeconds: number,
  ) {
    this.queue = [...tasks];
  }

  /** Runs the High tasks, then the Normal, then the Low, and ends as soon as its time limit has passed. */
  async round(): Promise<void> {
    const limit = this.clock.now() + this.roundSeconds;
    const ranked = this.queue.map((task) => ({ task, rank: PRIORITIES.indexOf(task.priority?.() ?? "normal") }));
    for (const { task } of ranked.sort((a, b) => a.rank - b.rank)) {
      await task.run();
      this.queue.push(...this.queue.splice(this.queue.indexOf(task), 1));
      if (this.clock.now() > limit) return;
    }
  }
}
