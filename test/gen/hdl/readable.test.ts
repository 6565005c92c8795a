import { expect, test } from "vitest";
import {
  bit,
  choose,
  concat,
  constant,
  defineFunction,
  emitVerilog,
  enumeration,
  match,
  mux,
  range,
  select,
  signed,
  unsigned,
} from "../../../gen/hdl/index.ts";
import { withoutFunctions } from "../../../gen/hdl/inline.ts";
import { SIMULATORS } from "../../../sim/simulators/index.ts";
import { simulateVectors } from "../../../sim/simulators/vectors.ts";
import { designOf, messagesOf } from "../../support/elaborating.ts";
import { lintRemarks } from "../../support/verilog.ts";

const OP = enumeration("OP", { load: 0, addTo: 2, copy: 13 });
const LIMIT = constant(5, unsigned(3), "LIMIT");
const GROWTH = [230, 307, 409, 2000];

const operate = defineFunction("operate", "One step of an accumulator.", ({ code, x }) =>
  match(
    code,
    [
      [OP.load, x.low(4)],
      [OP.addTo, x.saturate(4).asUnsigned()],
    ],
    0,
  ).wrapAdd(1),
);

const design = designOf((m) => {
  m.describe(`Its schedule:
    - Phase 0: ${"reads ".repeat(25)}
    - Phase 1: writes.`);
  const [code, x, index] = [m.input("code", unsigned(4)), m.input("x", signed(8)), m.input("index", unsigned(2))];
  m.output(
    "cost",
    match(
      code,
      [
        [[OP.load, 7], 1],
        [OP.copy, 2],
      ],
      3,
    ),
  );
  m.output("data", match(code, [[OP.addTo, x]], -1));
  m.output("moves", match(code, [[[OP.load, OP.copy], 1]], 0));
  m.output("fixed", concat(constant(7), constant(0)));
  m.output("growth", select(index, GROWTH));
  m.output("below", concat(code.lt(LIMIT), x.lt(LIMIT.toSigned())));
  m.output("first", operate({ code, x }));
  m.output("second", operate({ code, x: x.not() }));
  const inner = choose(
    [
      [index.eq(1), code],
      [index.eq(2), code.not()],
    ],
    code.wrapAdd(code),
  );
  m.output("nested", mux(x.msb, inner, 0));
  m.output("held", m.reg("last", code));
  m.output("word", m.rom("program", unsigned(16), [514, 0x2064], ["boot: load 2"]).read("fetched", index.bit(0)));
  const store = m.ram("store", { shape: unsigned(4), depth: 2, contents: [3, 9] });
  store.write(0, code, 1);
  m.output("kept", store.read("stored", 1));
});
const text = emitVerilog(design).get("top.v");

test.each([
  "localparam [3:0] OP_LOAD = 4'd0;\n  localparam [3:0] OP_ADD_TO = 4'd2;\n  localparam [3:0] OP_COPY = 4'd13;",
  "OP_LOAD, 4'd7: cost_of = 2'd1;",
  "assign data = (code == OP_ADD_TO) ? x : 8'd255;",
  "2'd0: growth_of = 11'h0e6;",
  "code < LIMIT",
  "assign moves = (code == OP_LOAD) | (code == OP_COPY);",
  "assign fixed = 4'd14;",
  "// One step of an accumulator.\n  function [3:0] operate(",
  "assign second = operate(code, ~x);",
  "assign nested = x[7] ? nested_choice : 4'd0;",
  "program_[0] = 16'h0202;  // boot: load 2\n    program_[1] = 16'h2064;\n",
  "reads\n//   reads reads reads reads reads reads reads reads\n// - Phase 1: writes.",
])("the Verilog has %s", (expected) => {
  expect(text).toContain(expected);
});

test("each function is there once, and lint has nothing to say", () => {
  expect(design.modules[0].functions.map(({ name }) => name)).toEqual([
    "cost_of",
    "growth_of",
    "saturate_s8_to_s4",
    "operate",
  ]);
  expect(text).not.toContain("always @*");
  expect(lintRemarks(emitVerilog(design), "top")).toBe("");
});

test.each([
  ...SIMULATORS.map((simulator) => [simulator, "as it is", design]),
  ["iverilog", "with its functions written out", { ...design, modules: design.modules.map(withoutFunctions) }],
])("%s computes it %s", async (simulator, _, netlist) => {
  const rows = range(256).map((i) => ({ code: i % 16, x: (((i * 37) % 256) - 128) >> (i % 5), index: (i >> 4) % 4 }));
  const operated = (code, x) => ((code === 0 ? x : code === 2 ? Math.max(-8, Math.min(7, x)) : 0) + 1) & 15;
  const outputs = await simulateVectors(netlist, rows, simulator);
  for (const [i, { code, x, index }] of rows.entries()) {
    const expected = {
      cost: { 0: 1, 7: 1, 13: 2 }[code] ?? 3,
      data: code === 2 ? x : -1,
      growth: GROWTH[index],
      below: 2 * (code < 5) + (x < 5),
      first: operated(code, x),
      second: operated(code, ~x),
      nested: x < 0 ? [2 * code, code, ~code, 2 * code][index] & 15 : 0,
      kept: 9,
    };
    for (const [name, value] of Object.entries(expected)) expect(outputs[i][name], `${name} ${i}`).toBe(BigInt(value));
  }
});

test("the netlist says which signals hold named values", () => {
  const named = (made) =>
    Object.fromEntries(
      made.modules.at(-1).signals.flatMap(({ name, valueNames }) => (valueNames ? [[name, valueNames]] : [])),
    );
  const names = { 0: "load", 2: "addTo", 13: "copy" };
  expect(named(design)).toEqual({ code: names, last: names, held: names });
  const others = designOf((m) => {
    m.stateMachine("state", ["idle", "busy"]).transitions({ idle: [[true, "busy"]] });
    m.nameValues(m.input("told", unsigned(4)), OP);
    m.wire("chosen", mux(m.input("c"), OP.load, OP.copy));
  });
  expect(named(others)).toEqual({ state: { 0: "idle", 1: "busy" }, told: names, chosen: names });
});

test.each([
  [
    "match has two rows for OP_LOAD",
    (m) =>
      match(
        m.input("a", unsigned(4)),
        [
          [0, 1],
          [OP.load, 2],
        ],
        3,
      ),
  ],
  ["match covers 1 of 2 numbers; give a value for the others", (m) => match(m.input("a"), [[0, 1]])],
  ["a key of match must be a constant; for conditions, use choose", (m) => match(m.input("a"), [[m.input("b"), 1]], 0)],
  ["13 does not fit unsigned(1)", (m) => match(m.input("a"), [[OP.copy, 1]], 0)],
  [
    "function f uses b; pass it as an argument",
    (m) => defineFunction("f", "", ({ a }) => a.and(m.input("b")))({ a: m.input("a") }),
  ],
  [
    "3 words do not fit r, which has a depth of 2",
    (m) => m.ram("r", { shape: bit, depth: 2, contents: [0, 0, 0] }).read("w", 0),
  ],
])("%s", (message, body) => {
  expect(messagesOf(body)).toEqual([message]);
});

test("an inner name gives way to the package std, a name in another case, and the wire of unused bits", () => {
  const design = designOf((m) => {
    const [x, spare] = [m.input("x", unsigned(8)), m.input("unused_bits", unsigned(8))];
    const words = m.rom("unused_bits_", unsigned(8), range(256));
    m.output("y", m.wire("std", m.wire("X", x.not()).xor(spare)).wrapAdd(words.read("word", x)).low(4));
  });
  const files = emitVerilog(design);
  expect(files.get("top.v")).toMatch(/ X_2 =.* std_ =/s);
  expect(lintRemarks(files, "top")).toBe("");
});
