/** What the parts of the chip's model share. Each part works on a stretch of frames at a time. */
import type { FrameProbe, VoiceProbe } from "../../gen/spec/probes.ts";

/** The longest stretch. At the highest pitch, its phase just fits 31 bits. */
export const BLOCK_FRAMES = 1024;

/** Gets each compared signal, frame by frame. `voice` comes with the probes of a voice. */
export type ProbeListener = (name: VoiceProbe | FrameProbe, value: number, voice?: number) => void;

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

export function sat16(value: number): number {
  return clamp(value, -0x8000, 0x7fff);
}

export function sat24(value: number): number {
  return clamp(value, -0x800000, 0x7fffff);
}

export function approach(value: number, target: number, stride: number): number {
  return value < target ? Math.min(value + stride, target) : Math.max(value - stride, target);
}
