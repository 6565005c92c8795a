/** The half-wave oscillator, as docs/oscillator.md defines it: a straight line through the unfolded table. */
import type { HalfWaveOptions } from "../../gen/spec/synthesis-options.ts";
import { noteFrequency, oscillatorPitch, PERIOD_SAMPLES } from "../../gen/spec/tuning.ts";
import { waveTable } from "../../gen/spec/wave-tables.ts";

const PHASE_PERIOD = PERIOD_SAMPLES * 65536;

/** The PITCH that a write to NOTE sets. */
export function pitchOfNote(note: number, octave: number, sampleRate: number): number {
  const { fn, oct } = oscillatorPitch(noteFrequency(note, octave), sampleRate);
  return 4096 * Math.min(oct, 15) + fn;
}

export class HalfWaveModel {
  readonly #periods: number[][];
  readonly #scale: number;

  constructor({ waves, points, bits }: HalfWaveOptions) {
    const halves = waves.map((wave) => waveTable(wave, points, bits));
    this.#periods = halves.map((half) => [...half, ...half.map((point) => -point).reverse()]);
    this.#scale = 2 ** (14 - bits);
  }

  /** `phase` counts 65,536ths of a sample since key-on. */
  sample(wave: number, phase: number): number {
    const period = this.#periods[Math.min(wave, this.#periods.length - 1)];
    const address = Math.floor(((phase % PHASE_PERIOD) / PHASE_PERIOD) * 4 * period.length);
    const [point, step] = [address >> 2, address & 3];
    return (((4 - step) * period[point] + step * period[(point + 1) % period.length]) * this.#scale) | 0;
  }
}
