import type { Mode } from "./registers.ts";

/** Where a voice's sound comes from. */
export interface VoiceSource {
  /** Comes just before the first frame after a key-on. */
  start(mode: Mode): void;
  /**
   * Puts its next frames in SIGNAL. The phase was `phase` in the last frame, modulo 2^22, and grows by `step` before
   * each of these. Returns how many of them sound: fewer than `frames` if the voice ends.
   */
  render(frames: number, phase: number, step: number, mode: Mode): number;
}
