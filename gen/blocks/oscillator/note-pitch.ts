import { type Builder, concat, constant, mux, range, select, unsigned, type Value } from "../../hdl/index.ts";
import { noteFrequency, oscillatorPitch } from "../../spec/tuning.ts";

const HIGHEST_OCT = 15;

/** The PITCH at which the oscillator plays a note: the note picks the frequency number, and the octave shifts it. */
export function notePitch(m: Builder, note: Value, octave: Value, sampleRate: number): Value {
  const lowest = range(2 ** note.width).map((code) => oscillatorPitch(noteFrequency(code, 0), sampleRate));
  const numbers = lowest.map(({ fn }) => constant(fn, unsigned(12)));
  const fn = m.wire("note_fn", select(note, numbers));

  // The frequency number wraps once between C and B, and the notes from there on take one more shift.
  const wraps = lowest.map(({ oct }) => oct > lowest[0].oct);
  const shifts = (first: number): number[] => range(2 ** octave.width).map((up) => Math.min(first + up, HIGHEST_OCT));
  const oct = mux(
    select(note, wraps),
    select(octave, shifts(lowest[0].oct + 1)),
    select(octave, shifts(lowest[0].oct)),
  );
  return concat(m.wire("note_oct", oct), fn);
}
