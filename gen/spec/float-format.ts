import { z } from "zod";

/** A signed value of `linearBits`, stored as a signed mantissa and the left shift that restores it. */
export const floatFormat = z.strictObject({
  linearBits: z.int().min(17).max(30).default(27),
  mantissaBits: z.int().min(8).max(16).default(12),
});

export type FloatFormat = z.output<typeof floatFormat>;

/** 27 bits in a 16-bit word. */
export const DEFAULT_FLOAT: FloatFormat = floatFormat.parse({});

/** Also the most bits that a conversion can lose. */
export function largestShift({ linearBits, mantissaBits }: FloatFormat): number {
  return linearBits - mantissaBits;
}
