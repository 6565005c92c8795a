/** Chooses each clip's format and sample rate. */
import type { Format } from "../../spec/config.ts";
import type { Clip } from "./clip.ts";
import { adpcmEstimate, wordsFor } from "./encode.ts";
import { energyLost, outlineOf } from "./resample.ts";

export interface Storage {
  format: Format;
  /** How many times lower its rate is than the clip's. */
  factor: number;
}

export type StoragePlan = Map<Clip, Storage>;

/** ADPCM whose noise is this many dB down counts as clean. */
export const CLEAN_DECIBELS = 40;
const RATE_STEPS = [1.25, 1.5, 2, 3, 4];
/** No sample's rate is lowered below this. */
const LOWEST_RATE = 8000;

function sizeOf(clip: Clip, { format, factor }: Storage): number {
  return wordsFor(format, outlineOf(clip, factor).length);
}

export function plannedWords(plan: StoragePlan): number {
  return [...plan].reduce((sum, [clip, storage]) => sum + sizeOf(clip, storage), 0);
}

/** One way to save room, and the part of the clip's energy that it turns into noise or loses. */
interface Saving {
  readonly clip: Clip;
  readonly change: Partial<Storage>;
  readonly harm: number;
}

/** Makes savings, the least harmful first, for as long as `wanted` says. */
function save(plan: StoragePlan, savings: Saving[], wanted: (saving: Saving, words: number) => boolean): void {
  let words = plannedWords(plan);
  for (const saving of savings.sort((a, b) => a.harm - b.harm)) {
    if (!wanted(saving, words)) return;
    const before = plan.get(saving.clip) as Storage;
    const after = { ...before, ...saving.change };
    const saved = sizeOf(saving.clip, before) - sizeOf(saving.clip, after);
    if (saved <= 0) continue;
    plan.set(saving.clip, after);
    words -= saved;
  }
}

function lowerRates(clip: Clip): Saving[] {
  const factors = RATE_STEPS.map((step) => step * clip.decimation);
  return factors
    .filter((factor) => clip.rate / factor >= LOWEST_RATE)
    .map((factor) => ({ clip, change: { factor }, harm: energyLost(clip, factor) }));
}

/** `formats` are those to choose from. The plan is larger than `mostWords` only if no plan can be that small. */
export function planStorage(clips: readonly Clip[], formats: readonly Format[], mostWords: number): StoragePlan {
  const best = (["pcm16", "dpcm"] as const).find((format) => formats.includes(format)) ?? "adpcm";
  const plan: StoragePlan = new Map(clips.map((clip) => [clip, { format: best, factor: clip.decimation }]));
  if (best !== "adpcm" && formats.includes("adpcm")) {
    const toAdpcm = clips.map((clip): Saving => ({ clip, change: { format: "adpcm" }, harm: adpcmEstimate(clip) }));
    save(plan, toAdpcm, ({ harm }, words) => harm <= 10 ** (-CLEAN_DECIBELS / 10) || words > mostWords);
  }
  if (plannedWords(plan) > mostWords) save(plan, clips.flatMap(lowerRates), (_, words) => words > mostWords);
  return plan;
}
