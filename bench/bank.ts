/** How long banks take to build, and in how much memory. Each is built by `tonewright bank` with an empty cache. */
import { existsSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { inTemporaryFolder } from "../gen/system/temporary.ts";
import { FLUID_R3, TIMGM6MB } from "../test/support/debian-data.ts";
import { tonewright } from "./process.ts";
import type { Row } from "./rows.ts";

function sizeOf(path: string): string {
  return `${(statSync(path).size / 1e6).toFixed(1)} MB`;
}

function buildRow(soundFont: string, target: string): Promise<Row> {
  return inTemporaryFolder((folder) => {
    const bank = join(folder, "bank");
    const env = { ...process.env, TONEWRIGHT_CACHE: folder };
    const [first, second] = [1, 2].map(() => tonewright(["bank", soundFont, "-o", bank], { env }));
    return {
      figure: `${basename(soundFont)}, ${sizeOf(soundFont)}, to a bank of ${sizeOf(bank)}`,
      measured: `${first.seconds.toFixed(1)} s in ${first.megabytes} MB; from the cache ${second.seconds.toFixed(1)} s`,
      target,
    };
  });
}

export async function bankRows(): Promise<Row[]> {
  const rows = [await buildRow(TIMGM6MB, "20 s")];
  return existsSync(FLUID_R3) ? [...rows, await buildRow(FLUID_R3, "2 GB of memory, cut to 32 MiB")] : rows;
}
