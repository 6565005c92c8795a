/** Faults that no check can catch, because they change nothing that the chip promises. */
import { type Fault, nameOfFault } from "./faults.ts";

/** The start of a fault's name, and the reason. */
const HARMLESS: readonly (readonly [fault: string, reason: string])[] = [];

export function whyHarmless(fault: Fault): string | undefined {
  return HARMLESS.find(([start]) => nameOfFault(fault).startsWith(start))?.[1];
}
