import { outputStage } from "../blocks/output/output-stage.ts";
import { allOf, type Builder, bit, type Value } from "../hdl/index.ts";
import type { Config } from "../spec/config.ts";

export interface Dac {
  /** A frame may start. */
  room: Value;
  fill: Value;
  starved: Value;
  underflow: Value;
}

/** The ring buffer and the DAC pins. A frame goes in as it is made, and stays on `left` and `right` long enough. */
export function dacPort(m: Builder, config: Config, made: Value, frame: Record<"left" | "right", Value>): Dac {
  const freeRun = m.input("free_run", bit, "Frames pass the ring buffer by, as fast as they are taken. Tie it low.");
  const push = m.wire("push", made.and(freeRun.not()));
  const { room, fill, starved, pins } = m.instance("dac", outputStage, { config }, { push, ...frame });
  for (const [name, pin] of Object.entries(pins)) m.output(name, pin);
  const pushed = m.reg("pushed", push, { reset: 0 });
  return { room: m.wire("room", allOf(room, pushed.not()).or(freeRun)), fill, starved, underflow: pins.dac_underflow };
}
