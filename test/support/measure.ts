/** Measures tones. Frequencies are in cycles per sample. Spectra are in spectrum.ts. */
import { decibels, spectrumAnalyser } from "./spectrum.ts";

export interface SineFit {
  readonly amplitude: number;
  /** Of a cosine, at the first sample, in radians. */
  readonly phase: number;
  /** The signal less the sine. */
  readonly error: Float64Array;
  /** The sine's power over the error's, in decibels. */
  readonly snr: number;
}

export function meanPower(signal: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < signal.length; at++) total += signal[at] ** 2;
  return total / signal.length;
}

/** The power of `wanted` over that of its difference from `actual`, in decibels. */
export function signalToError(wanted: ArrayLike<number>, actual: ArrayLike<number>): number {
  return (
    decibels(meanPower(wanted)) - decibels(meanPower(Float64Array.from(wanted, (value, at) => value - actual[at])))
  );
}

/** The sine of this frequency that is nearest to the signal, by least squares. Any offset counts as error. */
export function fitSine(signal: ArrayLike<number>, frequency: number): SineFit {
  const turn = 2 * Math.PI * frequency;
  let [cc, cs, ss, xc, xs] = [0, 0, 0, 0, 0];
  for (let at = 0; at < signal.length; at++) {
    const cos = Math.cos(turn * at);
    const sin = Math.sin(turn * at);
    cc += cos * cos;
    cs += cos * sin;
    ss += sin * sin;
    xc += signal[at] * cos;
    xs += signal[at] * sin;
  }
  const determinant = cc * ss - cs * cs;
  const [a, b] = [(xc * ss - xs * cs) / determinant, (xs * cc - xc * cs) / determinant];
  const [amplitude, phase] = [Math.hypot(a, b), Math.atan2(-b, a)];
  const error = Float64Array.from(signal, (value, at) => value - amplitude * Math.cos(turn * at + phase));
  return { amplitude, phase, error, snr: decibels(amplitude ** 2 / 2) - decibels(meanPower(error)) };
}

/** Where a function with one peak between `low` and `high` has it, by golden section. */
function peakOf(height: (x: number) => number, low: number, high: number): number {
  const share = (Math.sqrt(5) - 1) / 2;
  let [outer, inner, far] = [low, low + share * (high - low), high];
  let best = height(inner);
  for (let round = 0; round < 28; round++) {
    const trial = outer + share * (inner - outer);
    const reached = height(trial);
    if (reached > best) [far, inner, best] = [inner, trial, reached];
    else [outer, far] = [far, trial];
  }
  return inner;
}

/** The frequency of the strongest partial from `lowest` to `highest`. The signal may decay, and needs 8 periods. */
export function frequencyOf(signal: ArrayLike<number>, lowest = 0, highest = 0.5): number {
  const size = 2 ** Math.floor(Math.log2(signal.length));
  const power = spectrumAnalyser(size)(signal);
  let bin = Math.max(2, Math.round(lowest * size));
  for (let at = bin; at <= Math.min(Math.round(highest * size), power.length - 1); at++) {
    if (power[at] > power[bin]) bin = at;
  }
  const windowed = Float64Array.from(signal, (value, at) => value * Math.sin((Math.PI * at) / signal.length) ** 4);
  const strength = (frequency: number): number => {
    let [real, imaginary] = [0, 0];
    for (let at = 0; at < windowed.length; at++) {
      real += windowed[at] * Math.cos(2 * Math.PI * frequency * at);
      imaginary += windowed[at] * Math.sin(2 * Math.PI * frequency * at);
    }
    return Math.hypot(real, imaginary);
  };
  return peakOf(strength, (bin - 1) / size, (bin + 1) / size);
}

export function cents(frequency: number, reference: number): number {
  return 1200 * Math.log2(frequency / reference);
}

export function sineWave(length: number, frequency: number, amplitude: number): Int16Array {
  return Int16Array.from({ length }, (_, at) => Math.round(amplitude * Math.sin(2 * Math.PI * frequency * at)));
}
