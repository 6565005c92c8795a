/** What Yosys and nextpnr make of a design on an iCE40. */

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { countCells } from "../../gen/fpga/flow/netlist.ts";
import { causeIn, runFpgaTool } from "../../gen/fpga/flow/tools.ts";
import { CheckFailure } from "../../gen/spec/errors.ts";
import { inTemporaryFolder } from "../../gen/system/temporary.ts";
import type { FpgaTool } from "../../gen/system/tool-list.ts";

type Files = ReadonlyMap<string, string>;

export interface Cells {
  luts: number;
  flipFlops: number;
  blockRams: number;
  sprams: number;
  dsps: number;
}

/** Runs the commands beside the files, and gives the text of the file `result`. */
async function runFlow(files: Files, commands: [FpgaTool, ...string[]][], result: string): Promise<string> {
  return inTemporaryFolder(async (folder) => {
    for (const [name, text] of files) writeFileSync(join(folder, name), text);
    for (const command of commands) {
      const { succeeded, stderr } = await runFpgaTool(command, folder);
      if (!succeeded) throw new CheckFailure(`${command[0]} failed: ${causeIn(stderr)}`);
    }
    return readFileSync(join(folder, result), "utf8");
  });
}

const KINDS = {
  luts: /^SB_LUT4$/,
  flipFlops: /^SB_DFF/,
  blockRams: /^SB_RAM40_4K/,
  sprams: /^SB_SPRAM/,
  dsps: /^SB_MAC16$/,
};

/** A latch is an error. It is looked for early, since an iCE40 has latches only as loops of LUTs. */
function synthesis(files: Files, top: string, flags: string): [FpgaTool, ...string[]] {
  const synth = `synth_ice40 -device u -top ${top} ${flags}`;
  const script = [
    `${synth} -run :flatten`,
    "select -assert-none t:$*latch*",
    `${synth} -run flatten:`,
    "delete t:$scopeinfo",
    "write_json netlist.json",
  ];
  return ["yosys", "-q", "-p", script.join("; "), ...files.keys()];
}

export async function cellsOf(files: Files, top: string, flags = "-dsp -spram"): Promise<Cells> {
  const netlist = await runFlow(files, [synthesis(files, top, flags)], "netlist.json");
  return countCells(netlist, KINDS);
}

/** In MHz, placed and routed on a UP5K with its pins left free. */
export async function fmaxOf(files: Files, top: string): Promise<number> {
  const place =
    "--up5k --package sg48 --json netlist.json --freq 30 --seed 1 --timing-allow-fail --report report.json -q";
  const report = await runFlow(
    files,
    [synthesis(files, top, "-dsp -spram"), ["nextpnr-ice40", ...place.split(" ")]],
    "report.json",
  );
  const clocks: Record<string, { achieved: number }> = JSON.parse(report).fmax;
  return Math.min(...Object.values(clocks).map(({ achieved }) => achieved));
}
