/** From notes, frequencies and times to the registers of the half-wave oscillator and the plucked string. */
import type { FloatFormat } from "./float-format.ts";

/** The oscillator's phase counts this many samples to a period, whatever the size of its tables. */
export const PERIOD_SAMPLES = 64;
export const STRING_FRACTION = 8;
export const STRING_PERIOD_BITS = 20;
/** In frames. */
export const SHORTEST_STRING = 4;
const LONGEST_STRING_DECAY = 0xffc0;

/** The highest loop gain. Its loss is at least the mantissa's last bit, or rounding could keep a note alive. */
export function longestStringDecay({ mantissaBits }: FloatFormat): number {
  return Math.min(LONGEST_STRING_DECAY, 65536 - 2 ** (18 - mantissaBits));
}

/** Equal temperament with A4 at 440 Hz. Note 0 is C, and octave 4 holds middle C. */
export function noteFrequency(note: number, octave: number): number {
  return 440 * 2 ** (octave - 4 + (Math.min(note, 11) - 9) / 12);
}

/** The fields of the PITCH at which the oscillator plays this frequency. `oct` is not limited to its four bits. */
export function oscillatorPitch(hertz: number, sampleRate: number): { fn: number; oct: number } {
  const step = (hertz * PERIOD_SAMPLES) / sampleRate;
  const octaves = Math.floor(Math.log2(step));
  const fn = Math.round(4096 * (step / 2 ** octaves - 1));
  return fn === 4096 ? { fn: 0, oct: octaves + 13 } : { fn, oct: octaves + 12 };
}

/** The STRING_PERIOD of this frequency. It is not limited to the register's width. */
export function stringPeriod(hertz: number, sampleRate: number): number {
  return Math.round((2 ** STRING_FRACTION * sampleRate) / hertz);
}

export interface Pluck {
  hertz: number;
  /** The time in which the fundamental falls by 60 dB. A dull, high string may not be able to ring so long. */
  seconds: number;
  /** 0 to 1. */
  brightness: number;
  /** 0 to 1. */
  strength: number;
}

export type StringRegisterName = "string_period" | "string_decay" | "string_brightness" | "string_strength";

function byteOf(share: number): number {
  return Math.max(0, Math.min(255, Math.round(255 * share)));
}

/** The registers that give this pluck. */
export function stringSettings(pluck: Pluck, sampleRate: number): Record<StringRegisterName, number> {
  const brightness = byteOf(pluck.brightness);
  const lowPassGain = 1 - ((255 - brightness) / 512) * (1 - Math.cos((2 * Math.PI * pluck.hertz) / sampleRate));
  const gain = 10 ** (-3 / (pluck.seconds * pluck.hertz)) / lowPassGain;
  return {
    string_period: Math.min(stringPeriod(pluck.hertz, sampleRate), 2 ** STRING_PERIOD_BITS - 1),
    string_decay: Math.min(Math.round(65536 * gain), LONGEST_STRING_DECAY),
    string_brightness: brightness,
    string_strength: byteOf(pluck.strength),
  };
}
