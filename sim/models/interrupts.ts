import { GLOBAL_REGISTERS } from "../../gen/spec/registers.ts";
import { maskOf } from "./register-file.ts";

const { ended, half_free, late, arrived } = GLOBAL_REGISTERS.irq_pending.fields;

/** Their bits in IRQ_PENDING. */
export const EVENT = {
  ended: maskOf(ended),
  halfFree: maskOf(half_free),
  late: maskOf(late),
  arrived: maskOf(arrived),
};

export class Interrupts {
  enabled = 0;
  pending = 0;

  raise(event: number): void {
    this.pending |= event;
  }
}
