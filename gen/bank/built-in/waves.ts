/** The raw material of the built-in bank. */
import type { Sample } from "../instruments.ts";

/** The strength of each harmonic, from the first. */
export type Spectrum = (harmonic: number) => number;

const PEAK = 24000;

export function hertzOf(key: number): number {
  return 440 * 2 ** ((key - 69) / 12);
}

/** A sample from a function of the frame, scaled to one peak. */
export function sampleOf(name: string, rate: number, frames: number, valueAt: (frame: number) => number): Sample {
  const values = Array.from({ length: frames }, (_, frame) => valueAt(frame));
  const peak = values.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
  return { name, rate, pcm: Int16Array.from(values, (value) => Math.round((PEAK * value) / peak)) };
}

/** One period that sounds `rootKey`. The harmonics' phases are spread, which gives more loudness for the same peak. */
export function cycleOf(name: string, spectrum: Spectrum, rootKey: number, period: number, harmonics: number): Sample {
  return sampleOf(name, period * hertzOf(rootKey), period, (frame) => {
    let value = 0;
    for (let h = 1; h <= harmonics; h++)
      value += spectrum(h) * Math.sin((2 * Math.PI * h * frame) / period + 0.4 * h * (h - 1));
    return value;
  });
}
