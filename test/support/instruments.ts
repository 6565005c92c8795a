/** Small instruments whose sound is easy to measure. */
import {
  type Articulation,
  type Preset,
  plainArticulation,
  type Sample,
  type Zone,
} from "../../gen/bank/instruments.ts";

export function sineSample(period = 100, frames = 10 * period, amplitude = 30000): Sample {
  const pcm = Int16Array.from({ length: frames }, (_, at) =>
    Math.round(amplitude * Math.sin((2 * Math.PI * at) / period)),
  );
  return { name: `sine of ${period}`, rate: 44100, pcm };
}

export const SINE = sineSample();
/** What key 60 plays in a `sineZone`. */
export const SINE_HERTZ = 441;

type Changes = Partial<Articulation> | ((key: number, velocity: number) => Partial<Articulation>);

export function sineZone(changes: Changes = {}, zone: Partial<Zone> = {}): Zone {
  return {
    sample: SINE,
    keys: [0, 127],
    loop: { start: 0, end: (zone.sample ?? SINE).pcm.length },
    articulation: (key, velocity) => ({
      ...plainArticulation(key, velocity, 60),
      ...(typeof changes === "function" ? changes(key, velocity) : changes),
    }),
    ...zone,
  };
}

export function presetOf(zones: Zone[], program = 0, bank = 0): Preset {
  return { name: `preset ${bank}:${program}`, bank, program, zones };
}
