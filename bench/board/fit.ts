/** Preset `gm` on each board: placed and routed where the tools are open, run as gates on the iCEBreaker, or synthesized. */

import { boardNames, loadBoard } from "../../gen/fpga/board.ts";
import type { Board } from "../../gen/fpga/board-schema.ts";
import { placeAndRoute } from "../../gen/fpga/flow/place.ts";
import { type Synthesis, synthesize } from "../../gen/fpga/flow/synthesize.ts";
import { boardConfig, boardDesign, projectFiles } from "../../gen/fpga/project.ts";
import { resolveConfig } from "../../gen/spec/config.ts";
import { writeFolder } from "../../gen/system/output.ts";
import { inTemporaryFolder } from "../../gen/system/temporary.ts";
import { gatesOf } from "../../sim/checks/board-pins/gates.ts";
import { simulateBoard } from "../../sim/checks/board-pins/pin-run.ts";
import { BOARD_CONFIG, builtInBank, ICEBREAKER, playExactly, shortPiece } from "../../test/support/board.ts";
import type { Row } from "../rows.ts";

const SEEDS = [1, 2, 3];
const GATE_FRAMES = 400;
const PLACED_ECP5 = "ulx3s-12f";

async function withNetlist(
  board: Board,
  use: (folder: string, synthesis: Synthesis) => Promise<Row[]>,
  preset = "gm",
): Promise<Row[]> {
  return inTemporaryFolder(async (folder) => {
    writeFolder(folder, projectFiles(board, boardDesign(board, boardConfig(board, resolveConfig({ preset })))));
    return await use(folder, await synthesize(board, folder));
  });
}

async function placementRow(board: Board, folder: string, seed: number, title = board.title): Promise<Row> {
  const { usage, fmaxMHz } = await placeAndRoute(board, folder, { seed });
  const sites = Object.values(usage).map(({ noun, used, available }) => `${used} of ${available} ${noun}`);
  return {
    figure: `${title}, placed and routed with seed ${seed}`,
    measured: `${fmaxMHz.toFixed(2)} MHz; ${sites.join(", ")}`,
    target: `${board.clock.systemHz / 1e6} MHz`,
  };
}

async function seedRows(board: Board, folder: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const seed of SEEDS) rows.push(await placementRow(board, folder, seed));
  return rows;
}

async function gateRow(folder: string): Promise<Row> {
  const board = await simulateBoard(ICEBREAKER, BOARD_CONFIG, "verilator", await gatesOf(folder));
  const { heard } = await playExactly(board, { bank: builtInBank(), lines: shortPiece(), frames: GATE_FRAMES });
  const sounding = heard.filter((sample, index) => index % 2 === 0 && sample !== 0).length;
  return {
    figure: "The synthesized iCEBreaker netlist at its pins, with Yosys's cell models",
    measured: `${GATE_FRAMES} frames equal the model, ${sounding} of them not silent`,
    target: "exact",
  };
}

/** The board that a host plays. */
function samplerRows(board: Board): Promise<Row[]> {
  const title = `${board.title} with preset \`sampler\``;
  return withNetlist(board, async (folder) => [await placementRow(board, folder, 1, title)], "sampler");
}

function synthesisRow({ title }: Board, { cells, memoriesInLogic }: Synthesis): Row {
  const { luts, flipFlops, blockRams, lutRams, dsps } = cells;
  const sizes = `${luts} LUT and adder cells, ${flipFlops} flip-flops, ${blockRams} block RAMs, ${lutRams} LUT RAMs, ${dsps} DSPs`;
  return {
    figure: `${title}, synthesized`,
    measured: `${sizes}; ${memoriesInLogic.length} memories in logic`,
    target: "no memory in logic",
  };
}

export async function boardFitRows(): Promise<Row[]> {
  const rows = await withNetlist(ICEBREAKER, async (folder) => [
    ...(await seedRows(ICEBREAKER, folder)),
    await gateRow(folder),
  ]);
  rows.push(...(await samplerRows(ICEBREAKER)));
  for (const name of boardNames().filter((name) => name !== "icebreaker" && name !== PLACED_ECP5)) {
    const board = loadBoard(name);
    rows.push(...(await withNetlist(board, async (_, synthesis) => [synthesisRow(board, synthesis)])));
  }
  return rows;
}

export async function ecp5Rows(): Promise<Row[]> {
  const board = loadBoard(PLACED_ECP5);
  return [...(await withNetlist(board, (folder) => seedRows(board, folder))), ...(await samplerRows(board))];
}
