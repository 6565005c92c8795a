import type { Register } from "./register-types.ts";

/** Voice registers of the half-wave oscillator and the plucked string: indexes 20 to 31. */
export const SYNTHESIS_REGISTERS = {} as const satisfies Record<string, Register>;

/** Global registers of the reverb: indexes 12 to 15. */
export const REVERB_REGISTERS = {} as const satisfies Record<string, Register>;
