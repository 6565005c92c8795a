/** Random hierarchies with hostile names and comments, each beside a model of what it does in every clock. */
import { component, constant, defineFunction, enumeration, match, range, unsigned, z } from "../../../gen/hdl/index.ts";
import { randomNumber, randomTerms, reshaped } from "./random-expressions.ts";

/** What the DSL, JavaScript, C++ or a simulator has a use for. Ports can have these. */
const PORT_NAMES =
  `TOP top_u u u_y u_unit u_2 x x_2 x_sum x_choice x_of x_read_address x_meta X X_X x_ _ __ a__b __proto__
  constructor toString length index exact result result_sum unused_bits unused_bits_ unused_here saturate_u8_to_u4 delete switch
  register set vector dut row vlSelf __Vtemp audio_clk ${"long".repeat(40)}`.split(/\s+/);
const INNER_NAMES = [
  ...PORT_NAMES,
  ..."top logic logic_ module wire reg input function endcase process bool std".split(" "),
];

const COMMENTS = [
  "Verilator and Icarus both run this.",
  "verilator lint_off NONSENSE",
  "verilator_config",
  `${"word ".repeat(22)}then verilator public ${"word ".repeat(19)} Verilator`,
  "synopsys translate_off",
  "synthesis translate_off",
  "synopsys full_case parallel_case",
  "pragma protect begin_protected",
  "cadence translate_off",
  "ambit synthesis off",
  "*/ endmodule /* verilator nonsense */ /*",
  "(* keep *) *)",
  '`define X `include "none" `ifdef',
  "ends in a backslash \\",
  "one\rendmodule\nendmodule\u2028endmodule\vendmodule\0endmodule\x1a",
  "first\n\nverilator second\n- synthesis translate_off",
  '{{ name }} {% if %} $& $1 %d "',
  "größer als 音 🎹",
  "x".repeat(20000),
  " ",
];

const BYTE = unsigned(8);

/** `make` builds it, and `start` gives a model: a function from a clock's inputs to its outputs. */
export function randomModule(random, depth) {
  const [seed, ports] = [random.int(1, 2 ** 30), [...PORT_NAMES]];
  const portName = () => {
    const [name] = ports.splice(random.int(0, ports.length - 1), 1);
    // Ports keep their names, and Verilator is right to warn of two that differ only by case.
    const twin = ports.findIndex((other) => other.toLowerCase() === name.toLowerCase());
    if (twin >= 0) ports.splice(twin, 1);
    return name;
  };
  const [inputs, outputs] = [range(3).map(portName), range(4).map(portName)];
  const children = depth > 0 ? range(2).map(() => randomModule(random, depth - 1)) : [];
  /** The model: a function for each value in a clock's row, for each register at the clock's edge, and for each output. */
  const parts = { values: [], edges: [], outputs: [] };

  const body = (_, m) => {
    const draw = new random.constructor(seed);
    const [name, text] = [() => draw.pick(INNER_NAMES), () => draw.pick(COMMENTS)];
    Object.assign(parts, { values: [], edges: [], outputs: [] });
    const leaves = [];
    const leaf = (value, compute) => {
      const key = leaves.length;
      leaves.push({ value, compute: (row) => row[key] });
      parts.values.push(compute);
    };
    const term = (shape = BYTE) => reshaped(randomTerms(draw, leaves, 1, true)[0], shape);
    m.describe(text());
    for (const port of inputs) leaf(m.input(port, BYTE, text()), (_row, _state, given) => given.get(port));
    const instanceNames = [...new Set(INNER_NAMES)];

    const kinds = {
      wire() {
        const source = term();
        leaf(m.wire(name(), source.value, text()), source.compute);
      },
      register(id) {
        const [source, enable, reset] = [term(), term(unsigned(1)), randomNumber(draw, BYTE)];
        leaf(
          m.reg(name(), source.value, { enable: enable.value, reset, about: text() }),
          (_row, state) => state[id] ?? reset,
        );
        parts.edges.push((row, state) => {
          if (enable.compute(row)) state[id] = source.compute(row);
        });
      },
      pipeline(id) {
        const [source, key] = [term(), name()];
        leaf(m.pipeline({ [key]: source.value }, { reset: [key] }).next(name())[key], (_row, state) => state[id] ?? 0n);
        parts.edges.push((row, state) => (state[id] = source.compute(row)));
      },
      memory(id) {
        const [address, words] = [term(unsigned(2)), range(4).map(() => randomNumber(draw, BYTE))];
        // The first word is read during reset, so it is left out.
        const started = m.reg(name(), constant(1), { reset: 0 });
        const word = m.rom(name(), BYTE, words, text).read(name(), address.value);
        leaf(word.and(started.repeat(8)), (_row, state) => state[id] ?? 0n);
        parts.edges.push((row, state) => (state[id] = words[address.compute(row)]));
      },
      table() {
        const members = [...new Set(range(4).map(() => draw.pick([name(), "a b", "a-b", "é"])))];
        const [index, other, codes] = [term(unsigned(3)), term(), enumeration(name(), members, unsigned(3))];
        const words = members.map(() => randomNumber(draw, BYTE));
        const rows = members.map((member, i) => [codes[member], constant(words[i], BYTE, name())]);
        const fixed = draw.chance(0.5);
        leaf(
          match(index.value, rows, fixed ? 7 : other.value),
          (row) => words[index.compute(row)] ?? (fixed ? 7n : other.compute(row)),
        );
      },
      function() {
        const [args, keys] = [
          [term(), term()],
          [name(), name()],
        ];
        let inner = args[0];
        const call = defineFunction(name(), text(), (own) => {
          const ownLeaves = keys.map((key) => ({ value: own[key], compute: (row) => row.get(key) }));
          inner = reshaped(randomTerms(new random.constructor(seed + leaves.length), ownLeaves, 1, true)[0], BYTE);
          return inner.value;
        });
        const value = call(Object.fromEntries(keys.map((key, i) => [key, args[i].value])));
        leaf(value, (row) => inner.compute(new Map(keys.map((key, i) => [key, args[i].compute(row)]))));
      },
      instance(id) {
        if (children.length === 0) return;
        const child = draw.pick(children);
        const sources = child.inputs.map((port) => [port, term()]);
        const [instance] = instanceNames.splice(draw.int(0, instanceNames.length - 1), 1);
        const made = m.instance(
          instance,
          child.make,
          {},
          Object.fromEntries(sources.map(([port, { value }]) => [port, value])),
        );
        for (const [i, port] of child.outputs.entries()) {
          leaf(made[port], (row, state) => {
            state[id] ??= { clock: child.start() };
            if (i === 0)
              state[id].outputs = state[id].clock(new Map(sources.map(([key, { compute }]) => [key, compute(row)])));
            return state[id].outputs.get(port);
          });
        }
      },
    };
    for (const id of range(12)) {
      if (draw.chance(0.3)) m.comment(text());
      draw.pick(Object.values(kinds))(id);
    }
    for (const [i, port] of outputs.entries()) {
      // Between them, the outputs show every value.
      const shown = leaves.filter((_, key) => key % outputs.length === i);
      m.output(
        port,
        shown.map(({ value }) => value).reduce((all, value) => all.wrapAdd(value)),
        text(),
      );
      parts.outputs.push([
        port,
        (row) =>
          BigInt.asUintN(
            8,
            shown.reduce((all, { compute }) => all + compute(row), 0n),
          ),
      ]);
    }
  };

  const start = () => {
    const state = [];
    return (given) => {
      const row = [];
      for (const compute of parts.values) row.push(compute(row, state, given));
      for (const edge of parts.edges) edge(row, state);
      return new Map(parts.outputs.map(([port, compute]) => [port, compute(row)]));
    };
  };
  return {
    make: component(random.pick(["u", "U", "u_2", "x", "vector_bench"]), z.object({}), body),
    inputs,
    outputs,
    start,
  };
}
