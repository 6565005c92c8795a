/** The half-wave oscillator's tables. It stores half a period, and plays it again backwards and negated. */
import { InputError } from "./errors.ts";

export const BUILT_IN_WAVES = ["sine", "triangle", "square", "saw"] as const;
export type BuiltInWave = (typeof BUILT_IN_WAVES)[number];

/** `harmonics` are the amplitudes of sines, the fundamental first. */
export type Wave = BuiltInWave | { harmonics: number[] };

export const MOST_POINTS = 256;
export const LONGEST_CYCLE = 65536;
/** The part of a cycle's amplitude that may break the symmetry, as noise and rounding do. */
const ASYMMETRY_ALLOWED = 0.02;

/** Each over the first half period, t from 0 to 1. */
const SHAPES: Record<BuiltInWave, (t: number) => number> = {
  sine: (t) => Math.sin(Math.PI * t),
  triangle: (t) => 1 - Math.abs(2 * t - 1),
  square: () => 1,
  saw: (t) => t,
};

function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** X0 to X(points - 1), taken half a step off the zero crossings and scaled to fill `bits`. */
export function waveTable(wave: Wave, points: number, bits: number): number[] {
  const at = (t: number): number =>
    typeof wave === "string"
      ? SHAPES[wave](t)
      : total(wave.harmonics.map((amplitude, i) => amplitude * Math.sin((i + 1) * Math.PI * t)));
  const values = Array.from({ length: points }, (_, i) => at((i + 0.5) / points));
  const peak = Math.max(...values.map(Math.abs));
  return values.map((value) => Math.round((value / peak) * (2 ** (bits - 1) - 1)) | 0);
}

interface Partial {
  amplitude: number;
  phase: number;
}

function partialsOf(cycle: readonly number[], count: number): Partial[] {
  return Array.from({ length: count }, (_, i) => {
    const turn = (2 * Math.PI * (i + 1)) / cycle.length;
    const sine = total(cycle.map((value, n) => value * Math.sin(turn * n)));
    const cosine = total(cycle.map((value, n) => value * Math.cos(turn * n)));
    return { amplitude: (2 * Math.hypot(sine, cosine)) / cycle.length, phase: Math.atan2(cosine, sine) };
  });
}

/** The sine amplitudes of a wave that starts `angle` later. */
function sinesFrom(partials: readonly Partial[], angle: number): number[] {
  return partials.map(({ amplitude, phase }, i) => amplitude * Math.cos(phase + (i + 1) * angle));
}

function energyOf(amplitudes: readonly number[]): number {
  return total(amplitudes.map((amplitude) => amplitude ** 2));
}

/** Where the wave is nearest to a sum of sines. Its strongest partial must cross zero there, or close by. */
function bestStart(partials: readonly Partial[]): number {
  const fit = (angle: number): number => energyOf(sinesFrom(partials, angle));
  const best = (angles: number[]): number => angles.reduce((a, b) => (fit(b) > fit(a) * (1 + 1e-9) ? b : a));
  const strongest = partials.reduce((a, b) => (b.amplitude > a.amplitude ? b : a));
  const order = partials.indexOf(strongest) + 1;
  const crossings = Array.from({ length: 4 * order }, (_, i) => ((i - 2 * order) * Math.PI - strongest.phase) / order);
  let angle = best(crossings.sort((a, b) => Math.abs(a) - Math.abs(b)));
  for (let step = 0.1 / partials.length; step > 1e-7; step /= 2) angle = best([angle, angle - step, angle + step]);
  return angle;
}

/** The harmonics of one period of a wave that may start anywhere, less its DC and what `points` cannot hold. */
export function harmonicsOfCycle(cycle: readonly number[], points: number): number[] {
  const partials = partialsOf(cycle, Math.min(points, Math.floor((cycle.length - 1) / 2)));
  const energy = energyOf(partials.map(({ amplitude }) => amplitude));
  if (energy <= (1e-6 * energyOf(cycle)) / cycle.length) {
    throw new InputError(`the cycle has no sound in its first ${partials.length} harmonics`);
  }
  const harmonics = sinesFrom(partials, bestStart(partials));
  const asymmetry = Math.sqrt(Math.max(0, 1 - energyOf(harmonics) / energy));
  if (asymmetry > ASYMMETRY_ALLOWED) {
    throw new InputError(
      "the cycle lacks the symmetry of a half-wave table: its second half must be the first, backwards and negated, " +
        `but wherever it starts, ${Math.round(100 * asymmetry)}% of it is not (${100 * ASYMMETRY_ALLOWED}% may be)`,
    );
  }
  return harmonics.map((amplitude) => Number((amplitude / Math.sqrt(energy)).toFixed(6)) + 0);
}
