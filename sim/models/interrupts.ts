import { GLOBAL_REGISTERS } from "../../gen/spec/registers.ts";
import { maskOf } from "./register-file.ts";

const EVENTS = GLOBAL_REGISTERS.irq_pending.fields;

export class Interrupts {
  enabled = 0;
  pending = 0;

  raise(event: keyof typeof EVENTS): void {
    this.pending |= maskOf(EVENTS[event]);
  }
}
