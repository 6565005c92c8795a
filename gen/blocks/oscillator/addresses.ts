import { allOf, anyOf, component, concat, mux, unsigned, type Value, z } from "../../hdl/index.ts";

/** The lowest bits of the address AD pick one of four steps between two points. */
export const STEP_BITS = 2;

const addressProps = z.object({ bits: z.int().min(5).max(11) });

/** A count over the whole period as a sign and a place in the stored half, through which it runs up and then down. */
function fold(count: Value): Value {
  const place = count.low(count.width - 1);
  return concat(count.msb, place.xor(count.msb.repeat(place.width)));
}

export const foldedAddresses = component("folded_addresses", addressProps, ({ bits }, m) => {
  m.describe(`The addresses of the two points around AD, each with its sign on top. AS2 runs one point ahead of AS1.
    SS swaps them between the even and the odd memory whenever the direction of reading turns.`);
  const AD = m.input("AD", unsigned(bits));
  const pair = AD.shr(STEP_BITS + 1);
  const AS1 = m.wire("AS1", fold(pair));
  const AS2 = m.wire("AS2", fold(m.wire("next_pair", pair.wrapAdd(AD.bit(STEP_BITS)))));
  const SS = m.wire(
    "SS",
    AD.bits(bits - 2, 1)
      .all()
      .xor(AD.msb),
  );
  return { even: m.output("even", mux(SS, AS1, AS2)), odd: m.output("odd", mux(SS, AS2, AS1)) };
});

export const interpolationControl = component("interpolation_control", addressProps, ({ bits }, m) => {
  m.describe(`Which multiples of the even point E and the odd point O make up the sample at AD. E4 asks for 4 E, E2 for
    2 E, O4 and O2 likewise, and X1 for E + O. PTM and MTP are the two crossings, from plus to minus and back, where
    the line runs from a point to its own negative.`);
  const AD = m.input("AD", unsigned(bits));
  const at = (step: number): Value => AD.low(STEP_BITS).eq(step);
  const crossing = m.wire("crossing", AD.bits(bits - 2, STEP_BITS).all());
  const PTM = m.wire("PTM", crossing.and(AD.msb.not()));
  const MTP = m.wire("MTP", crossing.and(AD.msb));
  const fromOdd = m.wire("from_odd", AD.bit(STEP_BITS).xor(AD.msb));
  const [toOdd, toEven] = [allOf(fromOdd.not(), crossing.not()), allOf(fromOdd, crossing.not())];
  const between = AD.bit(0);
  const halfway = allOf(at(2), crossing.not());
  return {
    X1: m.output("X1", between.and(crossing.not())),
    E2: m.output("E2", anyOf(toOdd.and(at(1)), halfway, toEven.and(at(3)), MTP.and(between))),
    E4: m.output("E4", at(0).and(fromOdd.not())),
    O2: m.output("O2", anyOf(toEven.and(at(1)), halfway, toOdd.and(at(3)), PTM.and(between))),
    O4: m.output("O4", at(0).and(fromOdd)),
  };
});
