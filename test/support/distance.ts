/**
 * How far apart two renderings of a song sound, in dB.
 *
 * Both become stereo spectrograms of 24 bands from 60 Hz to 12 kHz, in frames of 93 ms. Their median difference is
 * removed. The distance is the mean absolute difference over the cells in which either comes within 45 dB of the
 * reference's loudest cell.
 */
import { decibels, sideOf, spectrumAnalyser, sum } from "./spectrum.ts";

const WINDOW = 4096;
const BANDS = 24;
const RANGE = 45;
/** A cell counts as no lower than this far below the range. */
const MARGIN = 10;
const EDGES = Array.from({ length: BANDS + 1 }, (_, edge) => Math.round((60 * 200 ** (edge / BANDS) * WINDOW) / 44100));
const spectrumOf = spectrumAnalyser(WINDOW);

function cellsOf(stereo: Int16Array, frames: number): number[] {
  const cells: number[] = [];
  for (const samples of [sideOf(stereo, 0), sideOf(stereo, 1)]) {
    for (let start = 0; start + WINDOW <= frames; start += WINDOW / 2) {
      const power = spectrumOf(samples.subarray(start));
      for (let band = 0; band < BANDS; band++) cells.push(decibels(sum(power.subarray(EDGES[band], EDGES[band + 1]))));
    }
  }
  return cells;
}

export function distanceBetween(reference: Int16Array, candidate: Int16Array): number {
  const [wanted, heard] = [reference, candidate].map((stereo) => cellsOf(stereo, reference.length / 2));
  const threshold = wanted.reduce((loudest, cell) => Math.max(loudest, cell)) - RANGE;
  const differences = wanted.flatMap((cell, at) => (cell > threshold ? [heard[at] - cell] : []));
  const gain = differences.sort((a, b) => a - b)[differences.length >> 1];
  const gaps = wanted
    .map((cell, at) => [cell, heard[at] - gain].map((level) => Math.max(level, threshold - MARGIN)))
    .filter((pair) => Math.max(...pair) > threshold)
    .map(([a, b]) => Math.abs(a - b));
  return sum(gaps) / gaps.length;
}
