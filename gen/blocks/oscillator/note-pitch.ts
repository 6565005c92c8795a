import { type Builder, concat, constant, mux, range, select, unsigned, type Value } from "../../hdl/index.ts";
import { noteFrequency, oscillatorPitch } from "../../spec/tuning.ts";

/** Higher codes play the last of these. */
const NOTES = 12;
const OCT = unsigned(4);
const HIGHEST_OCT = 2 ** OCT.width - 1;

/** The PITCH at which the oscillator plays a note: the note picks the frequency number, and the octave shifts it. */
export function notePitch(m: Builder, note: Value, octave: Value, sampleRate: number): Value {
  const lowest = range(NOTES).map((code) => oscillatorPitch(noteFrequency(code, 0), sampleRate));
  const numbers = lowest.map(({ fn }) => constant(fn, unsigned(12)));
  const fn = m.wire("note_fn", select(note, numbers));

  // The frequency number wraps at most once between C and B, and the notes from there on take one more shift.
  const firstWrapped = lowest.findIndex(({ oct }) => oct > lowest[0].oct);
  const wraps = m.wire("note_wraps", firstWrapped < 0 ? constant(0) : note.ge(firstWrapped));
  const shifts = (name: string, first: number): Value => {
    const octs = range(Math.min(first, HIGHEST_OCT), HIGHEST_OCT + 1).map((oct) => constant(oct, OCT));
    return m.wire(name, select(octave, octs));
  };
  const oct = mux(wraps, shifts("wrapped_oct", lowest[0].oct + 1), shifts("plain_oct", lowest[0].oct));
  return concat(m.wire("note_oct", oct), fn);
}
