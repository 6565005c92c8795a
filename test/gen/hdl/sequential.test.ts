import { describe, expect, test } from "vitest";
import { component, elaborate, emitVerilog, range, unsigned, z } from "../../../gen/hdl/index.ts";
import { Random } from "../../../gen/spec/random.ts";
import { SIMULATORS } from "../../../sim/simulators/index.ts";
import { simulateVectors } from "../../../sim/simulators/vectors.ts";
import { cellsOf, lintRemarks } from "../../support/verilog.ts";

const SQUARES = range(256).map((i) => i * i);

const counter = component("counter", z.object({ step: z.int() }), ({ step }, m) => {
  const count = m.reg("count", unsigned(8), { reset: 5 });
  count.when(m.input("clear"), 0).elseWhen(m.input("enable"), count.wrapAdd(step));
  return { count: m.output("count", count) };
});

const parts = component("parts", z.object({}), (_, m) => {
  m.describe("One of each part that has a clock.");
  const [x, go, stop] = [m.input("x", unsigned(8)), m.input("go"), m.input("stop")];
  const [ones, threes] = [1, 3].map((step) => m.instance(`by${step}`, counter, { step }, { clear: stop, enable: go }));
  m.instance("by1_again", counter, { step: 1 }, { clear: 0, enable: 0 });
  m.output("threes", threes.count);

  const first = m.pipeline({ x, go, never_read: x.not() }, { reset: ["go"] });
  const second = first.next("doubled", { twice: first.x.add(first.x) });
  const third = second.next("tripled", { thrice: second.twice.add(second.x) });
  m.output("thrice", third.thrice);
  m.output("late_go", third.go);

  const state = m.stateMachine("state", ["idle", "run", "rest"]);
  state.transitions({
    idle: [[go, "run"]],
    run: [
      [stop, "idle"],
      [go, "rest"],
    ],
    rest: [[true, "idle"]],
  });
  m.output("running", m.wire("logic", state.is("run")));

  m.comment("Reads the old word where it writes.");
  const store = m.ram("store", { shape: unsigned(8), depth: 256 });
  store.write(ones.count.and(3), x, go);
  m.output("stored", store.read("word", x.and(3)));
  m.output("square", m.rom("squares", unsigned(16), SQUARES).read("square", x, go));
});

const design = elaborate(parts, {});
const files = emitVerilog(design);

describe.each(SIMULATORS)("%s", (simulator) => {
  test("registers, pipelines, state machines and memories keep time", async () => {
    const random = new Random(3);
    const rows = range(200).map(() => ({ x: random.int(0, 255), go: random.chance(0.7), stop: random.chance(0.1) }));
    const actual = await simulateVectors(design, rows, simulator);
    let [ones, threes, state, stored, square] = [5, 5, "idle", undefined, undefined];
    const store = [];
    for (const [i, { x, go, stop }] of rows.entries()) {
      const known = {
        threes,
        running: state === "run",
        late_go: rows[i - 2]?.go ?? 0,
        thrice: rows[i - 2] && 3 * rows[i - 2].x,
        stored,
        square,
      };
      const expected = Object.entries(known).flatMap(([name, value]) =>
        value === undefined ? [] : [[name, BigInt(value)]],
      );
      expect(actual[i], `row ${i}`).toMatchObject(Object.fromEntries(expected));
      stored = store[x & 3];
      if (go) [store[ones & 3], square] = [x, x * x];
      [ones, threes] = stop ? [0, 0] : [ones + go, (threes + 3 * go) & 255];
      state = { idle: go ? "run" : "idle", run: stop ? "idle" : go ? "rest" : "run", rest: "idle" }[state];
    }
  });
});

test("a read that meets a write is X in a RAM that leaves it unknown", async () => {
  const racing = component("racing", z.object({}), (_, m) => {
    const store = m.ram("store", { shape: unsigned(4), depth: 2, collision: "unknown" });
    store.write(0, 9, m.input("write"));
    m.output("word", store.read("word", 0));
  });
  const rows = await simulateVectors(elaborate(racing, {}), [{ write: 1 }, {}, { write: 1 }, {}], "iverilog");
  expect(rows.slice(2)).toEqual([{ word: 9n }, { word: undefined }]);
});

test("the Verilog keeps the author's names and comments, and is the same each time", () => {
  expect([...files.keys()]).toEqual(["parts_counter.v", "parts_counter_2.v", "parts.v"]);
  const text = files.get("parts.v");
  expect(text).toMatch(/^\/\/ One of each part that has a clock\./);
  for (const kept of ["// Reads the old word", "tripled_thrice", "doubled_x", "STATE_RUN", "wire logic_ ="])
    expect(text).toContain(kept);
  expect(text).not.toMatch(/never_read|tripled_x|lint_off|always @\*/);
  expect(text.trimEnd()).toMatch(/`default_nettype wire$/);
  expect(emitVerilog(elaborate(parts, {}))).toEqual(files);
});

test("lint has nothing to say, and Yosys finds block RAM and no latch", async () => {
  expect(lintRemarks(files, "parts")).toBe("");
  expect(await cellsOf(files, "parts")).toMatchObject({ blockRams: 2 });
});

test("groups of ports, wires and registers take comments", () => {
  const commented = component("commented", z.object({}), (_, m) => {
    const { left, right } = m.inputs("in", { left: unsigned(1), right: unsigned(1) }, { right: "The second." });
    const both = m.reg("both", m.wire("now", left.and(right), "At once."), { about: "A clock later." });
    m.outputs("out", { both }, (name) => `Shows ${name}.`);
  });
  const text = emitVerilog(elaborate(commented, {})).get("commented.v");
  expect(text).toContain("in_left,\n  input  wire in_right,  // The second.\n  output wire out_both  // Shows both.");
  expect(text).toContain("// At once.\n  wire now");
  expect(text).toContain("// A clock later.\n  reg  both");
});
