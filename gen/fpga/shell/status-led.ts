import { bit, bitsFor, choose, component, unsigned, z } from "../../hdl/index.ts";

const SLOW_BLINK_SECONDS = 0.5;
/** The flicker is 2 to this power times as fast. */
const FLICKER_BITS = 3;

export const statusLed = component("status_led", z.object({ strobeHz: z.number() }), ({ strobeHz }, m) => {
  m.describe(`Blinks slowly when there is no playable bank, flickers for the length of one blink after an overload, and
    is otherwise lit while a voice sounds.`);
  const strobe = m.input("strobe", bit, `High for one clock, about ${Math.round(strobeHz)} times a second.`);
  const active = m.input("active", bit, "High while a voice sounds.");
  const overload = m.input("overload", bit, "High in any clock of an underflow or of culling.");
  const bankError = m.input("bank_error", bit, "High while there is no playable bank.");

  const bits = Math.max(FLICKER_BITS + 1, bitsFor(strobeHz * SLOW_BLINK_SECONDS));
  const time = m.reg("timer", unsigned(bits), { reset: 0 });
  const alarmed = m.reg("alarmed", bit, { reset: 0 });
  time.when(overload.and(alarmed.not()), 0).elseWhen(strobe, time.wrapAdd(1));
  alarmed.when(overload, 1).elseWhen(strobe.and(time.all()), 0);
  const lit = choose(
    [
      [bankError, time.msb.not()],
      [alarmed, time.bit(bits - 1 - FLICKER_BITS)],
    ],
    active,
  );
  return m.output("lit", lit, "High while the LED is to be on.");
});
