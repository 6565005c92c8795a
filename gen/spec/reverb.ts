/** The reverb's room: its delays in frames, and its gains. docs/reverb.md draws the network. */
import type { ReverbOptions } from "./synthesis-options.ts";

/** Gains have this many fraction bits. */
export const GAIN_FRACTION = 12;
export const DECAY_BITS = 10;
export const DAMPING_BITS = 4;
export const LEVEL_BITS = 8;

/** The send and the wet outputs. */
export const SIGNAL_BITS = 18;
/** The send enters the 27-bit lines this far up, and the outputs are their top bits. */
export const SEND_SHIFT = 7;
export const WET_SHIFT = 9;
export const LEVEL_SHIFT = 5;

export const ALL_PASS_DELAYS = [113, 251, 379] as const;
export const ALL_PASS_GAIN = 2560;

export interface TankLine {
  readonly length: number;
  /** The two lines whose ends feed it. An even line takes their sum, and the odd one after it their difference. */
  readonly from: readonly [number, number];
  /** The age at which it takes the diffused input, and the sign. */
  readonly input: number;
  readonly sign: 1 | -1;
  /** The age at which it is heard: even lines on the left, odd ones on the right. */
  readonly output: number;
}

export const TANK: readonly TankLine[] = [
  { length: 1399, from: [2, 4], input: 307, sign: 1, output: 1361 },
  { length: 2297, from: [2, 4], input: 359, sign: 1, output: 1193 },
  { length: 1721, from: [5, 6], input: 163, sign: -1, output: 1039 },
  { length: 2039, from: [5, 6], input: 233, sign: -1, output: 431 },
  { length: 2423, from: [7, 0], input: 1, sign: 1, output: 211 },
  { length: 1531, from: [7, 0], input: 89, sign: 1, output: 173 },
  { length: 1913, from: [1, 3], input: 431, sign: -1, output: 317 },
  { length: 1657, from: [1, 3], input: 503, sign: -1, output: 617 },
];

/** What a low-pass of this DAMPING leaves for its input, shared between two taps at equal power. */
export function undampedGain(damping: number): number {
  return Math.floor(2 ** GAIN_FRACTION * (1 - damping / 2 ** DAMPING_BITS) * Math.SQRT1_2);
}

/** The REVERB_DECAY at which low frequencies fall by 60 dB in this time. */
export function reverbDecay(seconds: number, sampleRate: number): number {
  // Energy spreads evenly over the lines, so one gain must make up for the mean of what their lengths should lose.
  const losses = TANK.map(({ length }) => 10 ** ((6 * length) / (seconds * sampleRate)));
  const gain = Math.sqrt(TANK.length / losses.reduce((sum, loss) => sum + loss));
  return Math.min(Math.round(gain * 2 ** DECAY_BITS), 2 ** DECAY_BITS - 1);
}

export type ReverbRegisterName = "reverb_decay" | "reverb_damping" | "reverb_level";

/** The registers that give this room. */
export function reverbSettings(room: ReverbOptions, sampleRate: number): Record<ReverbRegisterName, number> {
  return {
    reverb_decay: reverbDecay(room.seconds, sampleRate),
    reverb_damping: room.damping,
    reverb_level: room.level,
  };
}
