/**
 * An ADPCM encoder that searches ahead. Every good path lies near the signal, so what sets paths apart is their step
 * size. The search keeps the cheapest path in each narrow band of step sizes, and so has a large step ready when an
 * attack comes.
 */
import { differenceOf, FIRST_STEP, LARGEST_STEP, nextStep, packCodes, saturate } from "./adpcm.ts";

/** The search settles on one path after this many samples. */
export const SEARCH_BLOCK = 1024;

/**
 * `bands` is per octave of step size. A path is dropped when it has cost `patience` squared steps more than the best.
 * `greedy` takes the nearest code, and searches nothing.
 */
const EFFORTS = {
  greedy: { bands: 0, patience: 0 },
  quick: { bands: 2, patience: 0.25 },
  normal: { bands: 6, patience: 0.5 },
  thorough: { bands: 16, patience: 2 },
};

export type Effort = keyof typeof EFFORTS;

const OCTAVES = 8;

interface Tables {
  readonly bandOfStep: Uint8Array;
  /** For each sample and path of a block: the path that it came from, times 16, plus its code. */
  readonly trail: Uint16Array;
}

const tables = new Map<number, Tables>();

function tablesFor(bands: number): Tables {
  const made = tables.get(bands) ?? {
    bandOfStep: Uint8Array.from({ length: LARGEST_STEP + 1 }, (_, step) => bands * Math.log2(step / FIRST_STEP)),
    trail: new Uint16Array(SEARCH_BLOCK * OCTAVES * bands),
  };
  tables.set(bands, made);
  return made;
}

/** Decoders disagree about a difference above 32767, so the encoder never asks for one. */
function largestMagnitude(step: number): number {
  return step <= 17476 ? 7 : step <= 20164 ? 6 : step <= 23831 ? 5 : 4;
}

/** Codes in the order of their differences are levels: -8 is the largest fall, -1 and 0 the smallest moves, 7 the largest rise. */
function codeOfLevel(level: number): number {
  return level < 0 ? 7 - level : level;
}

class Paths {
  readonly sample: Int32Array;
  readonly step: Int32Array;
  readonly cost: Float64Array;

  constructor(size: number) {
    this.sample = new Int32Array(size);
    this.step = new Int32Array(size);
    this.cost = new Float64Array(size).fill(Number.POSITIVE_INFINITY);
  }
}

/** Each call goes on where the last one ended. Pieces that are multiples of SEARCH_BLOCK give the codes of the whole. */
export class AdpcmEncoder {
  /** The sum of the squared errors so far. */
  noise = 0;
  #sample = 0;
  #step = FIRST_STEP;

  constructor(private readonly effort: Effort = "thorough") {}

  encode(pcm: Int16Array): Uint8Array {
    const codes = new Uint8Array(pcm.length);
    if (this.effort === "greedy") this.#takeNearest(pcm, codes);
    else
      for (let at = 0; at < pcm.length; at += SEARCH_BLOCK)
        this.#search(pcm.subarray(at, at + SEARCH_BLOCK), codes.subarray(at));
    return codes;
  }

  #takeNearest(pcm: Int16Array, codes: Uint8Array): void {
    let [sample, step, noise] = [this.#sample, this.#step, 0];
    for (let at = 0; at < pcm.length; at++) {
      const wanted = pcm[at] - sample;
      const magnitude = Math.min(largestMagnitude(step), ((4 * Math.abs(wanted)) / step) | 0);
      const difference = differenceOf(magnitude, step);
      sample = saturate(wanted < 0 ? sample - difference : sample + difference);
      step = nextStep(magnitude, step);
      noise += (pcm[at] - sample) * (pcm[at] - sample);
      codes[at] = wanted < 0 ? magnitude + 8 : magnitude;
    }
    [this.#sample, this.#step, this.noise] = [sample, step, this.noise + noise];
  }

  #search(pcm: Int16Array, codes: Uint8Array): void {
    const { bands, patience } = EFFORTS[this.effort];
    const { bandOfStep, trail } = tablesFor(bands);
    const width = OCTAVES * bands;
    const [paths, byBand] = [new Paths(width), new Paths(width)];
    const [links, bandsInUse] = [new Uint16Array(width), new Uint8Array(width)];
    [paths.sample[0], paths.step[0], paths.cost[0]] = [this.#sample, this.#step, 0];
    let [count, best] = [1, 0];

    for (let at = 0; at < pcm.length; at++) {
      let used = 0;
      let cheapest = -1;
      for (let path = 0; path < count; path++) {
        const from = paths.sample[path];
        const step = paths.step[path];
        const most = largestMagnitude(step);
        // The two levels on either side of the signal.
        const below = Math.max(-most - 1, Math.min(most - 1, Math.floor((4 * (pcm[at] - from)) / step - 0.5)));
        for (let level = below; level <= below + 1; level++) {
          const magnitude = level < 0 ? ~level : level;
          const difference = differenceOf(magnitude, step);
          const sample = saturate(level < 0 ? from - difference : from + difference);
          const cost = paths.cost[path] + (pcm[at] - sample) * (pcm[at] - sample);
          const newStep = nextStep(magnitude, step);
          const band = bandOfStep[newStep];
          if (cost >= byBand.cost[band]) continue;
          if (byBand.cost[band] === Number.POSITIVE_INFINITY) bandsInUse[used++] = band;
          byBand.sample[band] = sample;
          byBand.step[band] = newStep;
          byBand.cost[band] = cost;
          links[band] = 16 * path + codeOfLevel(level);
          if (cheapest < 0 || cost < byBand.cost[cheapest]) cheapest = band;
        }
      }

      const leastCost = byBand.cost[cheapest];
      count = 0;
      for (let index = 0; index < used; index++) {
        const band = bandsInUse[index];
        const step = byBand.step[band];
        if (byBand.cost[band] <= leastCost + patience * step * step) {
          if (band === cheapest) best = count;
          paths.sample[count] = byBand.sample[band];
          paths.step[count] = step;
          paths.cost[count] = byBand.cost[band];
          trail[at * width + count++] = links[band];
        }
        byBand.cost[band] = Number.POSITIVE_INFINITY;
      }
    }

    [this.#sample, this.#step, this.noise] = [paths.sample[best], paths.step[best], this.noise + paths.cost[best]];
    for (let at = pcm.length - 1, path = best; at >= 0; at--) {
      codes[at] = trail[at * width + path] & 15;
      path = trail[at * width + path] >> 4;
    }
  }
}

/** A whole sample as words of sample memory, and the sum of its squared errors. */
export function encodeAdpcm(pcm: Int16Array, effort?: Effort): { words: Uint16Array; noise: number } {
  const encoder = new AdpcmEncoder(effort);
  return { words: packCodes(encoder.encode(pcm)), noise: encoder.noise };
}
