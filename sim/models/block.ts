/**
 * What the parts of the chip's model share. Each part works on a stretch of frames at a time.
 *
 * V8 looks an import up again at every use, but compiles a file's own constants into its code. So a file with a hot
 * loop copies what it needs from here into constants, which about halves the loop's time. In the same spirit, `| 0`
 * tells V8 once, ahead of a loop, that a number is an integer.
 */
import type { FrameProbe, VoiceProbe } from "../../gen/spec/probes.ts";

/** The longest stretch. At the highest pitch, its phase just fits 31 bits. */
export const BLOCK_FRAMES = 1024;

// Voices and chips take turns with these three. Nothing in them outlasts a block.

/** The samples that a voice reads between: up to 16 a frame. */
export const SAMPLES = new Int32Array(16 * (BLOCK_FRAMES + 1));
/** A voice's sound on its way through the stages. */
export const SIGNAL = new Int32Array(BLOCK_FRAMES);
/** The mix: left, right and send for each frame of the block. */
export const SUMS = new Int32Array(3 * BLOCK_FRAMES);

/** Gets each compared signal, frame by frame. `voice` comes with the probes of a voice. */
export type ProbeListener = (name: VoiceProbe | FrameProbe, value: number, voice?: number) => void;

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

/** Of a 32-bit integer. */
export function saturate(value: number, bits: number): number {
  const spare = 32 - bits;
  return (value << spare) >> spare === value ? value : (value >> 31) ^ (0x7fffffff >> spare);
}

/** One step toward a target. */
export function glide(value: number, target: number): number {
  return value < target ? value + 1 : value > target ? value - 1 : value;
}
