/** Whole songs through the model and through Verilator, beside FluidSynth. Each is a whole process; build first. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CheckFailure } from "../gen/spec/errors.ts";
import { PACKAGE_ROOT } from "../gen/system/folders.ts";
import { findTool } from "../gen/system/tools.ts";
import { readSong } from "../sim/host/midi/song.ts";
import { OPENMSX, TIMGM6MB } from "../test/support/debian-data.ts";
import type { Row } from "./rows.ts";

const SONGS = ["5432gone_redfarn", "busy_schedule", "tttheme2"];
const VERILATOR_SECONDS = 20;

function secondsOf(program: string, args: string[], tries: number): number {
  const once = (): number => {
    const start = performance.now();
    const { status, stderr } = spawnSync(program, args, { encoding: "utf8" });
    if (status !== 0) throw new CheckFailure(`${program} failed: ${stderr}`);
    return (performance.now() - start) / 1000;
  };
  return Math.min(...Array.from({ length: tries }, once));
}

function tonewright(tries: number, ...args: string[]): number {
  return secondsOf(process.execPath, [join(PACKAGE_ROOT, "dist/cli/main.js"), ...args], tries);
}

function rowsOf(name: string, bank: string, out: string): Row[] {
  const path = join(OPENMSX, `${name}.mid`);
  const { seconds } = readSong(readFileSync(path), path);
  const render = ["render", path, "--bank", bank, "-o", out];
  const fluidSynth = (reverb: 0 | 1): number =>
    secondsOf(findTool("fluidsynth"), ["-niq", `-R${reverb}`, "-C0", "-r44100", "-F", out, TIMGM6MB, path], 3);
  const peer = fluidSynth(1);
  const beside = (ours: number, theirs: number): string =>
    `${ours.toFixed(2)} s, ${(ours / theirs).toFixed(2)}x FluidSynth's ${theirs.toFixed(2)} s`;
  const verilator = (length: number): number =>
    tonewright(1, ...render, "--engine", "verilator", "--seconds", `${length}`);
  verilator(0);
  const pace = verilator(VERILATOR_SECONDS) / VERILATOR_SECONDS;
  return [
    {
      figure: `${name}, ${seconds.toFixed(0)} s, through the model`,
      measured: `${beside(tonewright(3, ...render), peer)}; dry: ${beside(tonewright(3, ...render, "--dry"), fluidSynth(0))}`,
      target: "1x",
    },
    {
      figure: `Its first ${VERILATOR_SECONDS} s through Verilator`,
      measured: `${(1 / pace).toFixed(2)}x real time: ${((pace * seconds) / peer).toFixed(0)}x FluidSynth's time`,
      target: "100x",
    },
  ];
}

export async function songSpeedRows(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), "tonewright-bench-"));
  try {
    const bank = join(folder, "tim.bank");
    tonewright(1, "bank", TIMGM6MB, "--preset", "gm", "-o", bank);
    return SONGS.flatMap((name) => rowsOf(name, bank, join(folder, "out.wav")));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
