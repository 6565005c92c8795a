/** The reverb's network as a program: a list of nodes, each a sum of up to four taps on the delay lines. */
import { ALL_PASS_DELAYS, ALL_PASS_GAIN, GAIN_FRACTION, TANK } from "../../spec/reverb.ts";

export const RAM_WORDS = 16384;
export const TAPS = 4;
/** Lines start at multiples of 2 to this power, which shortens the adder that finds them. */
export const ALIGN_BITS = 6;
export const UNITY = 2 ** GAIN_FRACTION;

/** A line's first place holds its error on the way to the next frame, and the second its newest sample. */
export const ERROR_PLACE = 0;
export const NEWEST_PLACE = 1;

/** A constant, or one that the registers set. `cross` is the ones' complement of `feedback`. */
export type Gain = number | "feedback" | "cross" | "damping" | "level";

export interface Tap {
  /** The node whose line it reads. */
  readonly line: number;
  readonly age: number;
  readonly gain: Gain;
}

const DIFFUSED = ALL_PASS_DELAYS.length;
const FIRST_TANK = DIFFUSED + 1;

/** The nodes that have a line. The left and the right output come after them. */
export const LINES = FIRST_TANK + TANK.length;

/** What all-pass `line` gave a frame ago. No tap reads this frame's samples, so no node waits for another. */
function allPassOutput(line: number): Tap[] {
  return [
    { line, age: ALL_PASS_DELAYS[line] + 1, gain: UNITY },
    { line, age: 1, gain: -ALL_PASS_GAIN },
  ];
}

const allPasses = ALL_PASS_DELAYS.map((age, line): Tap[] => [
  { line, age, gain: ALL_PASS_GAIN },
  ...(line === 0 ? [] : allPassOutput(line - 1)),
]);

const tank = TANK.map(({ from: [first, second], input, sign }, i): Tap[] => [
  { line: FIRST_TANK + first, age: TANK[first].length, gain: "feedback" },
  { line: FIRST_TANK + second, age: TANK[second].length, gain: i % 2 === 0 ? "feedback" : "cross" },
  { line: FIRST_TANK + i, age: 1, gain: "damping" },
  { line: DIFFUSED, age: input, gain: sign * UNITY },
]);

const heard = TANK.map(({ output }, i): Tap => ({ line: FIRST_TANK + i, age: output, gain: "level" }));
const outputs = [0, 1].map((side) => heard.filter((_, i) => i % 2 === side));

/** Node 0 also takes the send, in place of a second tap. */
export const NODES: readonly (readonly Tap[])[] = [...allPasses, allPassOutput(DIFFUSED - 1), ...tank, ...outputs];

/** Where each line starts, in units of the alignment, and then where the last one ends. */
export function lineStarts(): number[] {
  const starts = [0];
  for (let line = 0; line < LINES; line++) {
    const oldest = Math.max(...NODES.flat().map((tap) => (tap.line === line ? tap.age : 0)));
    starts.push(starts[line] + Math.ceil((NEWEST_PLACE + oldest + 1) / 2 ** ALIGN_BITS));
  }
  if (starts[LINES] * 2 ** ALIGN_BITS >= RAM_WORDS) throw new RangeError("the reverb's lines do not fit its RAM");
  return starts;
}
