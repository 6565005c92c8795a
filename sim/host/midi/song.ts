/** A MIDI file as messages in order of time. */
import { InputError } from "../../../gen/spec/errors.ts";
import { LARGEST_MIDI_BYTES, readContainer } from "./container.ts";
import { readTrack, type TrackEvent } from "./track.ts";

export const LONGEST_SONG_HOURS = 6;
const DEFAULT_TEMPO = 500_000;

export interface SongEvent {
  readonly seconds: number;
  /** One whole message, with its status byte. */
  readonly bytes: readonly number[];
}

export interface Song {
  readonly events: readonly SongEvent[];
  /** To the end of the last track, which may be later than the last event. */
  readonly seconds: number;
  readonly notices: readonly string[];
}

/** Seconds a tick, at a tempo. SMPTE time has no use for the tempo. */
function tickLength(division: number): (tempo: number) => number {
  const smpte = division >= 0x8000;
  const ticks = smpte ? division & 0xff : division;
  if (ticks === 0) throw new InputError("the header is damaged: its time division is 0");
  if (!smpte) return (tempo) => tempo / 1e6 / ticks;
  const framesPerSecond = { 24: 24, 25: 25, 29: 30000 / 1001, 30: 30 }[256 - (division >> 8)];
  if (!framesPerSecond)
    throw new InputError(`the header is damaged: SMPTE time has no rate of ${256 - (division >> 8)}`);
  return () => 1 / framesPerSecond / ticks;
}

function parse(file: Uint8Array): Song {
  if (file.length > LARGEST_MIDI_BYTES)
    throw new InputError(`a MIDI file may have up to ${LARGEST_MIDI_BYTES / 2 ** 20} MiB`);
  const { format, division, tracks: chunks } = readContainer(file);
  const secondsPerTick = tickLength(division);
  const notices = new Set<string>();
  const tracks = chunks.map((chunk, i) => readTrack(chunk, `track ${i + 1}`, (text) => notices.add(text)));
  // The tracks of format 2 follow one another, each with its own tempo. Sorting keeps equal ticks in track order.
  const sequences: TrackEvent[][] = format === 2 ? tracks : [tracks.flat().sort((a, b) => a.tick - b.tick)];

  const events: SongEvent[] = [];
  let seconds = 0;
  for (const sequence of sequences) {
    let change = { tick: 0, seconds, tempo: DEFAULT_TEMPO };
    for (const { tick, bytes, tempo } of sequence) {
      seconds = change.seconds + (tick - change.tick) * secondsPerTick(change.tempo);
      if (tempo) change = { tick, seconds, tempo };
      if (bytes) events.push({ seconds, bytes });
    }
  }
  if (seconds > LONGEST_SONG_HOURS * 3600) {
    throw new InputError(`it would last ${Math.ceil(seconds / 3600)} hours, and the limit is ${LONGEST_SONG_HOURS}`);
  }
  return { events, seconds, notices: [...notices] };
}

/** `name` starts each error message. */
export function readSong(file: Uint8Array, name: string): Song {
  try {
    return parse(file);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}
