/** A bank in the SoundFont's own terms: presets of instruments of samples. DLS files are put in these terms too. */
import type { Modulator } from "./modulators.ts";

/** Hears of a flaw that does not stop the file from playing, and of the preset, sample or chunk that has it. */
export type Flaw = (what: string, where: string) => void;

export interface FontZone {
  /** By generator number. The key and velocity ranges are among them. */
  readonly generators: ReadonlyMap<number, number>;
  readonly modulators: readonly Modulator[];
}

/** A preset, whose zones play instruments, or an instrument, whose zones play samples. */
export interface Zoned<Target> {
  readonly name: string;
  /** What the zones inherit. */
  readonly global: FontZone;
  readonly zones: readonly (FontZone & { readonly target: Target })[];
}

export interface FontSample {
  readonly name: string;
  readonly rate: number;
  readonly rootKey: number;
  /** In cents. */
  readonly correction: number;
  /** These count frames from the sample's first, and may be out of range. */
  readonly loopStart: number;
  readonly loopEnd: number;
  readonly inRom?: boolean;
  /** Found without decoding. 0 if the audio is missing. */
  frames(): number;
  /** Reads and decodes the audio, each time that it is called. */
  decode(): Int16Array;
}

export type FontInstrument = Zoned<FontSample>;

export interface FontPreset extends Zoned<FontInstrument> {
  readonly bank: number;
  readonly program: number;
}

export interface Font {
  readonly presets: readonly FontPreset[];
  /** The bank's own, in place of the specification's. */
  readonly defaultModulators?: readonly Modulator[];
  /** Whether its samples have 24 bits. */
  readonly deep?: boolean;
}

/** The transform of a modulator that drops its sign. */
export const ABSOLUTE_VALUE = 2;
export const [KEY_RANGE, VELOCITY_RANGE] = [43, 44];

type Numbered = Pick<FontPreset, "bank" | "program">;

/** The presets whose bank and program none of `others` has. */
export function notReplaced<Each extends Numbered>(presets: readonly Each[], others: readonly Numbered[]): Each[] {
  const taken = new Set(others.map(({ bank, program }) => `${bank} ${program}`));
  return presets.filter(({ bank, program }) => !taken.has(`${bank} ${program}`));
}
