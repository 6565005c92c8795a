import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadBoard } from "../../../gen/fpga/board.ts";
import { familyOf } from "../../../gen/fpga/families/index.ts";
import { adviceFor } from "../../../gen/fpga/flow/advice.ts";
import { cellNames, countCells } from "../../../gen/fpga/flow/netlist.ts";
import { pack, packBitstream, placeAndRoute } from "../../../gen/fpga/flow/place.ts";
import { synthesize } from "../../../gen/fpga/flow/synthesize.ts";
import { runFpgaTool } from "../../../gen/fpga/flow/tools.ts";
import { boardConfig, boardDesign, projectFiles } from "../../../gen/fpga/project.ts";
import { component, concat, elaborate, range, unsigned, z } from "../../../gen/hdl/index.ts";
import { resolveConfig } from "../../../gen/spec/config.ts";
import { writeFolder } from "../../../gen/system/output.ts";
import { BOARD_CONFIG, ICEBREAKER } from "../../support/board.ts";
import { cellsOf } from "../../support/cells.ts";
import { tempFolder } from "../../support/folders.ts";

function project(board, design) {
  const folder = tempFolder();
  writeFolder(folder, projectFiles(board, design));
  return folder;
}

/** A counter and some SPRAMs, which go through the whole flow in seconds. */
const blinker = component("blinker", z.object({ sprams: z.int() }), ({ sprams }, m) => {
  m.clock.drive(m.input("oscillator"));
  const count = m.reg("count", unsigned(32));
  count.next(count.wrapAdd(1));
  const words = range(sprams).map((i) => {
    const port = { address: count.low(14), data: count.bits(15 + i, i), read: true, write: count.bit(20) };
    return m.singlePortRam(`ram${i}`, { shape: unsigned(16), depth: 16384, ...port });
  });
  m.output("led", concat(count.msb, ...words).parity());
});

async function synthesized(board, sprams) {
  const folder = project(board, elaborate(blinker, { sprams }));
  await synthesize(board, folder);
  return folder;
}

test("a design that fits gives a bitstream and nextpnr's figures", async () => {
  const folder = await synthesized(ICEBREAKER, 1);
  const phases = new Set();
  const { usage, fmaxMHz } = await placeAndRoute(ICEBREAKER, folder, { onPhase: (phase) => phases.add(phase) });
  await packBitstream(ICEBREAKER, folder);
  const { utilization } = JSON.parse(readFileSync(join(folder, "nextpnr.json"), "utf8"));
  expect(usage.cells).toMatchObject(utilization.ICESTORM_LC);
  expect(usage.sprams).toMatchObject({ used: 1, available: 4 });
  expect(fmaxMHz).toBeGreaterThan(24);
  expect(phases).toContain("routing");
  expect(statSync(join(folder, "tonewright.bin")).size).toBeLessThan(ICEBREAKER.flash.bankOffset);
});

test("one that misses its clock, or does not fit, is told what to switch off", async () => {
  const hasty = { ...ICEBREAKER, clock: { ...ICEBREAKER.clock, systemHz: 300e6 } };
  const slow = await placeAndRoute(hasty, await synthesized(hasty, 0)).catch((error) => error);
  expect(slow.message).toMatch(/it reaches [\d.]+ MHz, and needs 300/);
  expect(adviceFor(slow, BOARD_CONFIG)).toMatch(/"reverb": false.*another --seed/);

  const large = await placeAndRoute(ICEBREAKER, await synthesized(ICEBREAKER, 5)).catch((error) => error);
  expect(large.message).toBe("it needs 5 SPRAMs, and the part has 4");
  expect(adviceFor(large, BOARD_CONFIG)).toContain('config: "reverb": false;');
});

test("the whole iCEBreaker design packs into the UP5K, with room for the placer", async () => {
  const folder = project(ICEBREAKER, boardDesign(ICEBREAKER, BOARD_CONFIG));
  expect((await synthesize(ICEBREAKER, folder)).memoriesInLogic).toEqual([]);
  const { cells } = await pack(ICEBREAKER, folder);
  expect(cells.used).toBeLessThan(0.95 * cells.available);
});

// The benchmark runs these to the end. The memories are mapped in the first part.
test.each([
  ["ulx3s", { blockRams: 100, lutRams: 0 }],
  ["ulx3s-12f", { blockRams: 56, lutRams: 648 }],
  ["tangnano20k", { blockRams: 46, lutRams: 648 }],
  ["arty-a7", { blockRams: 100, lutRams: 0 }],
])("on %s every memory finds a RAM, within %j", async (name, rams) => {
  const board = loadBoard(name);
  const design = boardDesign(board, boardConfig(board, resolveConfig({ preset: "gm" })));
  const folder = project(board, design);
  const script = readFileSync(join(folder, "synthesize.ys"), "utf8").replace(
    /.* -run map_ffram:[\s\S]*/,
    "json -o tonewright.json A:top",
  );
  writeFolder(folder, new Map([["memories.ys", script]]));
  expect((await runFpgaTool(["yosys", "-q", "-s", "memories.ys"], folder)).succeeded).toBe(true);
  const read = (file) => readFileSync(join(folder, file), "utf8");
  expect(cellNames(read("memories-in-logic.json"))).toEqual([]);
  const { cells } = familyOf(board);
  const { blockRams, lutRams } = countCells(read("tonewright.json"), { ...cells, luts: /^\$/ });
  expect(blockRams).toBeGreaterThan(30);
  expect(blockRams).toBeLessThanOrEqual(rams.blockRams);
  expect(lutRams).toBeLessThanOrEqual(rams.lutRams);
});

test("a latch is an error, and so is a netlist of nothing", async () => {
  const cellsIn = (body) => cellsOf(new Map([["a.v", `module a(input e, d, output reg q); ${body} endmodule`]]), "a");
  expect(await cellsIn("always @* q = e & d;")).toMatchObject({ luts: 1 });
  await expect(cellsIn("always @* if (e) q = d;")).rejects.toThrow("latch");
  await expect(cellsIn("always @* q = d;")).rejects.toThrow("no LUTs");
});
