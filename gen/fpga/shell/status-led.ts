import { bit, bitsFor, choose, component, unsigned, z } from "../../hdl/index.ts";

const SLOW_BLINK_SECONDS = 0.5;
/** The flicker is 2 to this power times as fast. */
const FLICKER_BITS = 3;

export const statusLed = component("status_led", z.object({ tickHz: z.number() }), ({ tickHz }, m) => {
  m.describe(`Blinks slowly when there is no playable bank, flickers for the length of one blink after an overload, and
    is otherwise lit while a voice sounds.`);
  const tick = m.input("tick");
  const [active, overload, bankError] = ["active", "overload", "bank_error"].map((name) => m.input(name));

  const bits = Math.max(FLICKER_BITS + 1, bitsFor(tickHz * SLOW_BLINK_SECONDS));
  const time = m.reg("phase", unsigned(bits), { reset: 0 });
  const alarmed = m.reg("alarmed", bit, { reset: 0 });
  time.when(overload.and(alarmed.not()), 0).elseWhen(tick, time.wrapAdd(1));
  alarmed.when(overload, 1).elseWhen(tick.and(time.all()), 0);
  const lit = choose(
    [
      [bankError, time.msb.not()],
      [alarmed, time.bit(bits - 1 - FLICKER_BITS)],
    ],
    active,
  );
  return m.output("lit", lit);
});
