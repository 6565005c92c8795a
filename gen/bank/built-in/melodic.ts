/** The 128 programs: each family of eight is one looped wave, shaped by the chip's filter and envelopes. */
import { type Articulation, type Preset, plainArticulation, type Zone } from "../instruments.ts";
import { cycleOf, type Spectrum } from "./waves.ts";

interface Family {
  readonly name: string;
  readonly spectrum: Spectrum;
  /** In seconds. A family with a decay dies away while the key is held. */
  readonly attack?: number;
  readonly decay?: number;
  readonly release: number;
  /** The filter's resting cutoff, in octaves above the note, and how many more the note opens it at first. */
  readonly open: number;
  readonly sweep?: number;
  readonly vibrato?: number;
  /** Cents between two layers, for a chorus. */
  readonly spread?: number;
}

const saw: Spectrum = (h) => 1 / h;
const hollow: Spectrum = (h) => (h % 2 === 1 ? 1 / h : 0.05 / h);
const struck =
  (place: number): Spectrum =>
  (h) =>
    Math.abs(Math.sin(Math.PI * h * place)) / h ** 1.3;
const only =
  (strengths: Record<number, number>): Spectrum =>
  (h) =>
    strengths[h] ?? 0;

const FAMILIES: readonly Family[] = [
  { name: "Piano", spectrum: struck(1 / 8), decay: 12, release: 0.5, open: 1.8, sweep: 2 },
  { name: "Mallets", spectrum: only({ 1: 1, 4: 0.4, 10: 0.15 }), decay: 4, release: 1.5, open: 1.5, sweep: 3 },
  {
    name: "Organ",
    spectrum: only({ 1: 1, 2: 0.8, 3: 0.6, 4: 0.4, 6: 0.2, 8: 0.2 }),
    attack: 0.01,
    release: 0.15,
    open: 4,
  },
  { name: "Guitar", spectrum: struck(1 / 5), decay: 7, release: 0.3, open: 1.5, sweep: 3 },
  { name: "Bass", spectrum: struck(1 / 3.3), decay: 10, release: 0.2, open: 2, sweep: 2 },
  { name: "Strings", spectrum: saw, attack: 0.06, release: 0.5, open: 3, vibrato: 12 },
  { name: "Ensemble", spectrum: saw, attack: 0.15, release: 1.2, open: 2.5, spread: 12 },
  { name: "Brass", spectrum: (h) => h ** -0.7, attack: 0.04, release: 0.3, open: 2, sweep: 1 },
  { name: "Reed", spectrum: hollow, attack: 0.03, release: 0.25, open: 3, vibrato: 6 },
  {
    name: "Pipe",
    spectrum: only({ 1: 1, 2: 0.25, 3: 0.1, 4: 0.03 }),
    attack: 0.05,
    release: 0.3,
    open: 3,
    vibrato: 10,
  },
  { name: "Lead", spectrum: (h) => Math.sin(Math.PI * h * 0.3) / h, release: 0.15, open: 4, vibrato: 5 },
  { name: "Pad", spectrum: saw, attack: 0.4, release: 3, open: 1.5, spread: 16 },
  { name: "Effect", spectrum: hollow, attack: 0.1, decay: 20, release: 3, open: 1, sweep: 3, spread: 20 },
  { name: "Ethnic", spectrum: struck(1 / 11), decay: 5, release: 0.6, open: 2.5, sweep: 2.5 },
  { name: "Percussive", spectrum: only({ 1: 1, 3: 0.5, 7: 0.3 }), decay: 1.5, release: 1, open: 1.5, sweep: 3 },
  {
    name: "Sound effect",
    spectrum: (h) => ((h * h) % 7) / 7 / Math.sqrt(h),
    decay: 5,
    release: 1,
    open: 3,
    vibrato: 150,
  },
];

/** Higher notes get shorter waves with fewer harmonics, so that none aliases. */
const REGISTERS = [
  { keys: [0, 59], root: 60, period: 128, harmonics: 40 },
  { keys: [60, 83], root: 84, period: 32, harmonics: 12 },
  { keys: [84, 102], root: 96, period: 16, harmonics: 4 },
  { keys: [103, 127], root: 108, period: 8, harmonics: 1 },
] as const;

/** `variant`, 0 to 7, makes a family's programs differ in brightness and length. */
function articulate(family: Family, variant: number, plain: Articulation, key: number, velocity: number): Articulation {
  const { attack = 0.002, decay, release, open, sweep = 0, vibrato = 0 } = family;
  const octaves = (0.75 * (key - 60)) / 12 + open + (((variant * 3) % 8) - 3) / 6 + velocity / 127 - 0.75;
  const length = 2 ** ((60 - key) / 30 - variant / 12);
  return {
    ...plain,
    attenuation: plain.attenuation + (decay ? 0 : 5) + (family.spread ? 3 : 0),
    cutoff: 261.6 * 2 ** octaves,
    volumeEnvelope: { ...plain.volumeEnvelope, attack, decay: (decay ?? 0) * length, sustain: decay ? 1 : 0, release },
    modulationEnvelope: { ...plain.modulationEnvelope, decay: 0.6 * length, sustain: 1, release: 1 },
    envelopeToCutoff: 1200 * sweep,
    vibratoLfo: { delay: 0.3, hertz: 5.2 },
    vibratoToPitch: vibrato,
  };
}

export function melodicPresets(): Preset[] {
  return FAMILIES.flatMap((family, number) => {
    const waves = REGISTERS.map((r) => ({
      ...r,
      sample: cycleOf(`${family.name} ${r.root}`, family.spectrum, r.root, r.period, r.harmonics),
    }));
    const sides = family.spread ? [-0.5, 0.5] : [0];
    const zonesOf = (variant: number): Zone[] =>
      waves.flatMap(({ keys, root, period, sample }) =>
        sides.map((side) => ({
          sample,
          keys,
          loop: { start: 0, end: period },
          articulation: (key, velocity) => {
            const shaped = articulate(family, variant, plainArticulation(key, velocity, root), key, velocity);
            return { ...shaped, cents: shaped.cents + side * (family.spread ?? 0), pan: side };
          },
        })),
      );
    return Array.from({ length: 8 }, (_, variant) => ({
      name: `${family.name} ${variant + 1}`,
      bank: 0,
      program: 8 * number + variant,
      zones: zonesOf(variant),
    }));
  });
}
