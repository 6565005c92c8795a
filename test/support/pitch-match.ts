/** Compares the pitch of each program with FluidSynth's. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readSong } from "../../sim/host/midi/song.ts";
import { fluidSynthPlays } from "./fluidsynth.ts";
import { meanPower } from "./measure.ts";
import { midiFile, mono, played, track } from "./midi-file.ts";
import { spectrumAnalyser, sum } from "./spectrum.ts";

export interface PitchError {
  readonly program: number;
  readonly key: number;
  /** Nothing, where the sound has no pitch. */
  readonly cents?: number;
}

const NOTE_MS = 900;
const SLOT_MS = 1000;
const DITHER_POWER = 4;
const spectrumOf = spectrumAnalyser(32768);

function bandAround(power: Float64Array, bin: number, cents: number): [first: number, powers: Float64Array] {
  const reach = Math.max(cents / 20, bin * (2 ** (cents / 1200) - 1));
  const first = Math.max(0, Math.round(bin - reach));
  return [first, power.subarray(first, Math.round(bin + reach) + 1)];
}

/** The centre of the power near a bin. Unlike the highest bin, that does not jump about under vibrato. */
function centreNear(power: Float64Array, bin: number): number {
  const [first, band] = bandAround(power, bin, 80);
  return first + sum(band.map((value, at) => value * at)) / sum(band);
}

/** At the reference's strongest partial. A sound has a pitch if that holds nine tenths of the power around it. */
function centsApart(reference: Float64Array, candidate: Float64Array): number | undefined {
  const [wanted, heard] = [spectrumOf(reference), spectrumOf(candidate)];
  const peak = wanted.reduce((best, value, bin) => (bin > 20 && value > wanted[best] ? bin : best), 21);
  const [near, around] = [80, 300].map((cents) => sum(bandAround(wanted, peak, cents)[1]));
  if (near < 0.9 * around || meanPower(reference) < DITHER_POWER) return undefined;
  return 1200 * Math.log2(centreNear(heard, peak) / centreNear(wanted, peak));
}

/** Plays each program at each key on both. `folder` takes the song. */
export async function pitchErrors(
  soundFont: string,
  bank: Uint16Array,
  programs: number[],
  keys: number[],
  folder: string,
): Promise<PitchError[]> {
  const notes = programs.flatMap((program) => keys.map((key) => ({ program, key })));
  const events = notes.flatMap(({ program, key }) => [
    [SLOT_MS - NOTE_MS, 0xc0, program],
    [0, 0x90, key, 100],
    [NOTE_MS, 0xb0, 120, 0],
  ]);
  const [path, file] = [join(folder, "programs.mid"), midiFile([track(...events)])];
  writeFileSync(path, file);
  const frames = (notes.length * SLOT_MS * 44100) / 1000;
  const reference = await fluidSynthPlays(path, soundFont, frames, 0.5);
  const candidate = await played(readSong(file, path), bank, { frames });
  return notes.map((note, index) => {
    const from = (index * SLOT_MS + SLOT_MS - NOTE_MS) / 1000;
    return { ...note, cents: centsApart(mono(reference, from, from + 0.8), mono(candidate, from, from + 0.8)) };
  });
}
