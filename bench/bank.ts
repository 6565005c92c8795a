/** How long banks take to build, and in how much memory. Each is built by `tonewright bank` with an empty cache. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { PACKAGE_ROOT } from "../gen/system/folders.ts";
import { FLUID_R3, TIMGM6MB } from "../test/support/debian-data.ts";
import type { Row } from "./rows.ts";

const REPORT_MEMORY = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";

function megabytes(path: string): string {
  return `${(statSync(path).size / 1e6).toFixed(1)} MB`;
}

function buildRow(soundFont: string, target: string): Row {
  const folder = mkdtempSync(join(tmpdir(), "tonewright-bank-"));
  const bank = join(folder, "bank");
  const build = (): { seconds: string; memory: number } => {
    const began = performance.now();
    const command = ["--import", "tsx", "--import", REPORT_MEMORY, "cli/main.ts", "bank", soundFont, "-o", bank];
    const env = { ...process.env, TONEWRIGHT_CACHE: folder };
    const output = execFileSync(process.execPath, command, { cwd: PACKAGE_ROOT, env, encoding: "utf8", stdio: "pipe" });
    const kilobytes = Number(output.trimEnd().split("\n").at(-1));
    return { seconds: ((performance.now() - began) / 1000).toFixed(1), memory: Math.round(kilobytes / 1024) };
  };
  try {
    const [first, second] = [build(), build()];
    return {
      figure: `${basename(soundFont)}, ${megabytes(soundFont)}, to a bank of ${megabytes(bank)}`,
      measured: `${first.seconds} s in ${first.memory} MiB; from the cache ${second.seconds} s`,
      target,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function bankRows(): Row[] {
  const rows = [buildRow(TIMGM6MB, "20 s")];
  return existsSync(FLUID_R3) ? [...rows, buildRow(FLUID_R3, "2 GB of memory, cut to 32 MiB")] : rows;
}
