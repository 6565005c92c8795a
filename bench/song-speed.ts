/** Whole songs through the model and through Verilator, beside FluidSynth. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "../gen/hdl/index.ts";
import { inTemporaryFolder } from "../gen/system/temporary.ts";
import { findTool } from "../gen/system/tools.ts";
import { readSong } from "../sim/host/midi/song.ts";
import { OPENMSX, TIMGM6MB } from "../test/support/debian-data.ts";
import { quickest, type Run, timed, timeOf, tonewright } from "./process.ts";
import type { Row } from "./rows.ts";

const SONGS = ["5432gone_redfarn", "busy_schedule", "tttheme2"];
const TRIES = 5;
const VERILATOR_SECONDS = 20;

function rowsOf(name: string, bank: string, out: string): Row[] {
  const path = join(OPENMSX, `${name}.mid`);
  const { seconds } = readSong(readFileSync(path), path);
  const render = ["render", path, "--bank", bank, "-o", out];
  const fluidSynth = (reverb: 0 | 1): Run =>
    timed(findTool("fluidsynth"), ["-niq", `-R${reverb}`, "-C0", "-r44100", "-F", out, TIMGM6MB, path]);

  const modelRow = (dry: boolean): Row => {
    const turns = range(TRIES).map(() => ({
      ours: tonewright(dry ? [...render, "--dry"] : render),
      peer: fluidSynth(dry ? 0 : 1),
    }));
    const [ours, peer] = [quickest(turns.map(({ ours }) => ours)), quickest(turns.map(({ peer }) => peer)).seconds];
    return {
      figure: dry ? "The same, dry" : `${name}, ${seconds.toFixed(0)} s, through the model`,
      measured: `${timeOf(ours)}, ${ours.megabytes} MB: ${(ours.seconds / peer).toFixed(2)}x FluidSynth's ${peer.toFixed(2)} s`,
      target: "1x",
    };
  };

  const verilatorRow = (): Row => {
    const play = (length: number): Run => tonewright([...render, "--engine", "verilator", "--seconds", `${length}`]);
    play(0);
    const [before, { seconds: taken }, after] = [fluidSynth(1), play(VERILATOR_SECONDS), fluidSynth(1)];
    const pace = taken / VERILATOR_SECONDS;
    const peerPace = (before.seconds + after.seconds) / 2 / seconds;
    return {
      figure: `Its first ${VERILATOR_SECONDS} s through Verilator`,
      measured: `${(1 / pace).toFixed(2)}x real time: ${(pace / peerPace).toFixed(0)}x FluidSynth's time`,
      target: "100x",
    };
  };
  return [modelRow(false), modelRow(true), verilatorRow()];
}

export function songSpeedRows(): Promise<Row[]> {
  return inTemporaryFolder((folder) => {
    const bank = join(folder, "tim.bank");
    tonewright(["bank", TIMGM6MB, "--preset", "gm", "-o", bank]);
    return SONGS.flatMap((name) => rowsOf(name, bank, join(folder, "out.wav")));
  });
}
