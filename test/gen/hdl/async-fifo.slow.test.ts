import { describe, expect, test } from "vitest";
import { asyncFifo, elaborate, emitVerilog, unsigned } from "../../../gen/hdl/index.ts";
import { Random } from "../../../gen/spec/random.ts";
import { simulateVectors } from "../../../sim/simulators/vectors.ts";
import { cellsOf, lintRemarks } from "../../support/verilog.ts";

const shape = unsigned(16);
const CALM_EDGES = 200;

/**
 * Edges of two unrelated clocks, sometimes together. In each spell they have other speeds, and one may stand still.
 * A spell may start with resets of any length. The last is calm, and drains the FIFO.
 */
function edgesOf(random, spells) {
  const edges = [];
  for (let spell = 0; spell <= spells; spell++) {
    const calm = spell === spells;
    const [writes, reads] = calm
      ? [1, 1]
      : random.pick([
          [0.5, 0.5],
          [0.9, 0.15],
          [0.15, 0.9],
          [1, 0],
          [0, 1],
          [1, 1],
        ]);
    const [offers, takes] = calm ? [0, 1] : [random.pick([0.3, 1]), random.pick([0.3, 1])];
    const resets = [0, 1].map(() => (calm ? 0 : random.pick([0, 0, 0, 0, 1, 1, 3, 20])));
    for (let left = calm ? CALM_EDGES : random.pick([3, 8, 100, 200]); left > 0; left--) {
      const [write, read] = [random.chance(writes), random.chance(reads)];
      const inputs = {
        write_rst: write && resets[0]-- > 0,
        read_rst: read && resets[1]-- > 0,
        in_valid: random.chance(offers),
        in_data: edges.length,
        out_ready: random.chance(takes),
      };
      edges.push({ write, read, inputs });
    }
  }
  return edges;
}

describe.each([
  [2, "iverilog"],
  [16, "iverilog"],
  [4, "verilator"],
])("depth %i in %s", (depth, simulator) => {
  const design = elaborate(asyncFifo, { shape, depth });

  test("words come in order and once each, and only a reset drops any", async () => {
    const edges = edgesOf(new Random(depth + Number(process.env.SEED ?? 0)), 120);
    // The inputs settle while both clocks are low.
    const rows = edges.flatMap(({ write, read, inputs }) => [inputs, { ...inputs, write_clk: write, read_clk: read }]);
    const outputs = await simulateVectors(design, rows, simulator);
    const inside = [];
    const seen = { moved: 0, dropped: 0, full: 0 };
    /** Words up to this one may be dropped: a reset takes some edges to reach the other side. */
    let doubtful = -1;
    /** Words up to this one are gone for certain. */
    let stale = -1;
    let [writerToLearn, readerToLearn, resetAt] = [0, 0, -1];
    for (const [i, { write, read, inputs }] of edges.entries()) {
      const { in_ready, in_level, out_valid, out_data, out_level } = outputs[2 * i];
      expect([in_ready, out_valid], `edge ${i}`).not.toContain(undefined);
      const certain = inside.filter((word) => word > doubtful).length;
      expect(in_level >= certain && in_level <= depth && out_level <= inside.length, `levels at edge ${i}`).toBe(true);
      if (certain === depth) seen.full++;
      if (read && out_valid && inputs.out_ready) {
        while (inside[0] <= doubtful && inside[0] !== Number(out_data)) seen.dropped += Number(inside.shift() >= 0);
        expect(Number(out_data), `edge ${i}`).toBe(inside.shift());
        expect(Number(out_data), `edge ${i}`).toBeGreaterThan(stale);
        seen.moved++;
      }
      if (write && in_ready && inputs.in_valid) inside.push(inputs.in_data);
      if (write && writerToLearn-- > 0) doubtful = i;
      if (read && --readerToLearn === 0) stale = Math.max(stale, resetAt);
      if (inputs.write_rst) [doubtful, resetAt, readerToLearn] = [i, i, 5];
      if (inputs.read_rst) [doubtful, stale, writerToLearn] = [i, i, 6];
    }
    expect(inside.filter((word) => word > doubtful)).toEqual([]);
    expect(outputs.at(-1)).toMatchObject({ in_ready: 1n, in_level: 0n, out_valid: 0n, out_level: 0n });
    expect(Math.min(seen.moved / 20, seen.dropped, seen.full)).toBeGreaterThan(10);
  });

  test("it is clean, and all its crossings are listed", () => {
    expect(lintRemarks(emitVerilog(design), design.top)).toBe("");
    expect(design.warnings).toEqual([]);
    expect(design.crossings.map(({ from, to }) => `${from.path} ${to.path}`).sort()).toEqual([
      "read_acknowledge write_answered_meta",
      "read_gray write_seen_gray_meta",
      "read_pending write_warned_meta",
      "read_request write_acknowledge_meta",
      "words out_data",
      "write_acknowledge read_answered_meta",
      "write_gray read_seen_gray_meta",
      "write_request read_acknowledge_meta",
    ]);
  });
});

test.each([
  [4, 0],
  [16, 1],
])("a depth of %i takes %i block RAMs", async (depth, blockRams) => {
  const design = elaborate(asyncFifo, { shape, depth });
  expect(await cellsOf(emitVerilog(design), design.top)).toMatchObject({ blockRams });
});
