import { bit, component, concat, mux, unsigned, z } from "../../hdl/index.ts";
import { SAMPLE } from "./ring.ts";

export const deltaSigma = component("delta_sigma", z.object({}), (_, m) => {
  m.describe(`A first-order one-bit modulator: the pin is the carry of an accumulator, so its mean follows the sample.
    A skipped clock gives 0 and keeps the error. One skip in every frame adds a trace of offset, and no noise.`);
  const sample = m.input("sample", SAMPLE);
  const skip = m.input("skip", bit, "The sample is changing.");
  const silent = m.input("silent", bit, "Ignore the sample, and stay at half level.");

  const error = m.reg("error", unsigned(SAMPLE.width));
  const level = m.wire("level", concat(sample.msb.not(), sample.low(SAMPLE.width - 1)));
  const total = m.wire("total", error.add(level));
  error.when(silent, 0).elseWhen(skip.not(), total.truncate(error.width));
  const pulse = m.reg("pulse", bit, { reset: 0 });
  pulse.next(mux(silent, pulse.not(), total.msb.and(skip.not())));
  return m.output("pin", pulse);
});
