import type { Stretch } from "../signal-path/signal-path.ts";
import type { Mode } from "./registers.ts";

/** Where a voice's sound comes from. */
export interface VoiceSource {
  /** Comes just before the first frame after a key-on. */
  start(mode: Mode): void;
  /**
   * Puts the samples for a stretch into `samples`, and sets its `place`. The stretch comes with the voice's own step,
   * and the phase was `phase` in the frame before it, modulo 2^22. If the voice ends, the stretch is cut short.
   */
  fill(stretch: Stretch, samples: Int16Array, phase: number, mode: Mode): void;
}
