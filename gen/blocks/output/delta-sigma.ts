import { bit, component, concat, mux, signed, type Value, z } from "../../hdl/index.ts";
import { SAMPLE } from "./ring.ts";

/** The pin's swing is twice the sample's, which keeps a second-order loop stable. */
const SWING_BITS = SAMPLE.width;
/** The second sum can do without these low bits of the first, since the loop shapes that error too. */
const DROPPED_BITS = 10;
/** The sums stay within 8 and 16 swings of zero. */
const FIRST = signed(SWING_BITS + 4);
const SECOND = signed(SWING_BITS + 5 - DROPPED_BITS);

export const deltaSigma = component("delta_sigma", z.object({}), (_, m) => {
  m.describe(`A second-order one-bit modulator: two running sums, each less what the pin has sent. The share of ones
    goes from a quarter to three quarters with the sample.`);
  const sample = m.input("sample", SAMPLE);
  const running = m.input("running", bit);

  const first = m.reg("first", FIRST, { reset: 0 });
  const second = m.reg("second", SECOND, { reset: 0 });
  const low = m.wire("low", second.msb);
  /** Takes the pin's level, in units of 2 to the power `place`, from a value. Only the top bits need logic. */
  const lessSent = (value: Value, place: number): Value => {
    const top = value.shr(place).add(mux(low, 1, -1));
    return concat(top, value.low(place)).asSigned();
  };
  first.when(running, first.wrapAdd(lessSent(sample, SWING_BITS)));
  second.when(running, second.wrapAdd(lessSent(first.shr(DROPPED_BITS), SWING_BITS + 1 - DROPPED_BITS)));
  return m.output("pin", m.reg("pulse", low.not(), { reset: 1 }));
});
