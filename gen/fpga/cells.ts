/** Counts a design's cells with Yosys. */
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

export interface Cells {
  luts: number;
  flipFlops: number;
  blockRams: number;
  sprams: number;
  dsps: number;
  latches: number;
}

export async function cellsOf(files: ReadonlyMap<string, string>, top: string): Promise<Cells> {
  const folder = mkdtempSync(join(tmpdir(), "tonewright-cells-"));
  try {
    for (const [name, text] of files) writeFileSync(join(folder, name), text);
    const script = `synth_ice40 -top ${top} -dsp -spram; tee -q -o cells.txt stat`;
    await promisify(execFile)("yosys", ["-q", "-l", "log.txt", "-p", script, ...files.keys()], { cwd: folder });
    const read = (name: string): string => readFileSync(join(folder, name), "utf8");
    const count = (cell: string): number =>
      [...read("cells.txt").matchAll(new RegExp(`${cell}\\w* +(\\d+)`, "g"))].reduce(
        (total, [, n]) => total + Number(n),
        0,
      );
    return {
      luts: count("SB_LUT4"),
      flipFlops: count("SB_DFF"),
      blockRams: count("SB_RAM40_4K"),
      sprams: count("SB_SPRAM"),
      dsps: count("SB_MAC16"),
      latches: read("log.txt").match(/^Latch inferred/gm)?.length ?? 0,
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
