/**
 * Checks the block against a model in both simulators. In a folder of your own, with this file and dc-blocker.ts:
 *
 *   npm install PATH/TO/tonewright tsx && npm pkg set type=module && npx tsx cosimulate.ts
 */
import { elaborate } from "tonewright/hdl";
import { simulateVectors } from "tonewright/sim";
import { dcBlocker } from "./dc-blocker.ts";

const SHIFT = 5;

/** What should come out, in plain arithmetic. */
function model(samples: number[]): number[] {
  let total = 0;
  return samples.map((sample) => {
    const difference = sample - Math.floor(total / 2 ** SHIFT);
    total += difference;
    return Math.min(32767, Math.max(-32768, difference));
  });
}

// A sine on an offset, then a full-scale square wave, whose edges clip.
const samples = Array.from({ length: 1000 }, (_, n) => {
  if (n < 500) return Math.round(9000 + 12000 * Math.sin(n / 3));
  return n % 200 < 100 ? 32767 : -32768;
});
const expected = model(samples);
const design = elaborate(dcBlocker, { shift: SHIFT });

for (const simulator of ["verilator", "iverilog"] as const) {
  // The answer to each sample is in the row after it.
  const rows = await simulateVectors(design, [...samples.map((sample) => ({ sample })), {}], simulator);
  const actual = rows.slice(1).map(({ filtered }) => filtered);
  const wrong = expected.findIndex((value, n) => actual[n] !== BigInt(value));
  if (wrong < 0) console.log(`${simulator}: ${expected.length} samples equal the model`);
  else {
    console.log(`${simulator}: sample ${wrong}: expected ${expected[wrong]}, actual ${actual[wrong] ?? "X"}`);
    process.exitCode = 1;
  }
}
