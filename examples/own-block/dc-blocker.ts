/** A block of one's own, written with tonewright/hdl. */
import { component, signed, z } from "tonewright/hdl";

/** A high-pass filter with no multiplier. It tracks the input's mean over about 2^shift samples, and subtracts it. */
export const dcBlocker = component("dc_blocker", z.object({ shift: z.int().min(1).max(12) }), ({ shift }, m) => {
  m.describe("Removes the offset from a signal. Takes a sample in each clock, and answers in the next.");
  const sample = m.input("sample", signed(16));
  const total = m.reg("total", signed(16 + shift), { reset: 0 });
  const difference = m.wire("difference", sample.sub(total.shr(shift)));
  total.next(total.add(difference).truncate(16 + shift));
  return { filtered: m.output("filtered", m.reg("held", difference.saturate(16), { reset: 0 })) };
});
