import { FORMATS, type Format } from "../spec/config.ts";
import type { Clip } from "./clips/clip.ts";
import { energyLost } from "./clips/resample.ts";
import type { Program } from "./image/catalogue.ts";

export interface StoredClip {
  readonly clip: Clip;
  readonly format: Format;
  readonly factor: number;
  readonly words: number;
  /** The encoding's error, as a part of the clip's energy. */
  readonly noise: number;
}

export interface BankSummary {
  readonly bytes: number;
  readonly presets: number;
  readonly zones: number;
  readonly formats: { format: Format; samples: number; bytes: number }[];
  /** Copies at a lower rate, for notes above the chip's highest pitch. */
  readonly decimatedCopies: number;
  /** Samples whose rate was lowered to save room. */
  readonly loweredRates: number;
  /** The samples that lost the most. What a lower rate cut off counts as noise. */
  readonly worst: { name: string; format: Format; rate: number; snrDb: number }[];
  readonly notHonoured: string[];
}

const WORST_LISTED = 5;

function isLowered({ clip, factor }: StoredClip): boolean {
  return factor > clip.decimation;
}

function worstOf(stored: readonly StoredClip[]): BankSummary["worst"] {
  return stored
    .map((each) => ({ ...each, harm: each.noise + (isLowered(each) ? energyLost(each.clip, each.factor) : 0) }))
    .filter(({ harm }) => harm > 0)
    .sort((a, b) => b.harm - a.harm)
    .slice(0, WORST_LISTED)
    .map(({ clip, format, factor, harm }) => ({
      name: clip.name,
      format,
      rate: Math.round(clip.rate / factor),
      snrDb: Math.round(-100 * Math.log10(harm)) / 10,
    }));
}

export function summarize(
  image: Uint16Array,
  programs: readonly Program[],
  stored: readonly StoredClip[],
  notHonoured: string[],
): BankSummary {
  const formats = FORMATS.map((format) => {
    const members = stored.filter((each) => each.format === format);
    return { format, samples: members.length, bytes: members.reduce((sum, { words }) => sum + 2 * words, 0) };
  });
  return {
    bytes: image.byteLength,
    presets: programs.length,
    zones: programs.reduce((sum, { layers }) => sum + layers.length, 0),
    formats: formats.filter(({ samples }) => samples > 0),
    decimatedCopies: stored.filter(({ clip }) => clip.decimation > 1).length,
    loweredRates: stored.filter(isLowered).length,
    worst: worstOf(stored),
    notHonoured,
  };
}
