import { component, range, sum, unsigned, z } from "../../hdl/index.ts";

export const xorParabola = component("xor_parabola", z.object({ bits: z.int().min(2).max(12) }), ({ bits }, m) => {
  m.describe(`x(1 - x) with no multiplier: with 1 - x taken as ~x, mirrored partial products pair into XORs. y is half
    of x * ~x, whose lowest and two highest bits are always 0.`);
  const x = m.input("x", unsigned(bits));
  const rows = range(1, bits).map((i) => m.wire(`row${i}`, x.low(i).xor(x.bit(i).repeat(i))).shl(i - 1));
  return { y: m.output("y", sum(rows).truncate(2 * bits - 3)) };
});
