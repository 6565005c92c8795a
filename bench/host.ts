/** The command line as a whole process, and the ADPCM encoder beside ffmpeg's. It runs dist, so build first. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AdpcmDecoder } from "../gen/bank/encode/adpcm.ts";
import { AdpcmEncoder } from "../gen/bank/encode/adpcm-encoder.ts";
import { PACKAGE_ROOT } from "../gen/system/folders.ts";
import { TIMGM6MB } from "../test/support/debian-data.ts";
import { ffmpeg, recordingsIn, snr, throughTrellis } from "../test/support/wav-file.ts";
import type { Row } from "./rows.ts";

const REPORT_USAGE = 'data:text/javascript,process.on("exit",()=>console.log(JSON.stringify(process.resourceUsage())))';

interface Cost {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

function costOf(...args: string[]): Cost {
  const start = performance.now();
  const command = ["--import", REPORT_USAGE, join(PACKAGE_ROOT, "dist/cli/main.js"), ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stdout.trim().split("\n").at(-1) ?? "");
  return {
    seconds: (performance.now() - start) / 1000,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS / 1024,
  };
}

function timeOf({ seconds, cpuSeconds }: Cost): string {
  return `${seconds.toFixed(2)} s (CPU ${cpuSeconds.toFixed(2)} s)`;
}

function renderRow(folder: string, minutes: number, ...options: string[]): Row {
  const input = join(folder, "in.wav");
  ffmpeg(["-f", "lavfi", "-i", `anoisesrc=d=${60 * minutes}:r=44100:seed=1`, "-ac", "2", input]);
  const cost = costOf("render", input, "-o", join(folder, "out.wav"), ...options);
  return {
    figure: `\`${["render", ...options].join(" ")}\` of a ${minutes}-minute stereo WAV`,
    measured: `${timeOf(cost)}, ${cost.megabytes.toFixed(0)} MB`,
    target: minutes > 1 ? "time in proportion, the same memory" : undefined,
  };
}

export async function commandRows(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), "tonewright-"));
  try {
    const [, median] = [1, 2, 3].map(() => costOf("generate", "-o", folder)).sort((a, b) => a.seconds - b.seconds);
    return [
      { figure: "`generate` of `full`, the median of three", measured: timeOf(median), target: "1 s" },
      renderRow(folder, 1, "--stream"),
      renderRow(folder, 10),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function encoderRows(): Promise<Row[]> {
  const samples = (await recordingsIn(TIMGM6MB)).filter((_, at) => at % 5 === 0).map(({ pcm }) => pcm);
  const total = samples.reduce((sum, pcm) => sum + pcm.length, 0);
  const meanSnr = (heard: Int16Array[]): string =>
    `${(samples.reduce((sum, pcm, at) => sum + snr(pcm, heard[at]), 0) / samples.length).toFixed(2)} dB`;
  const ours = (["thorough", "normal", "quick", "greedy"] as const).map((effort): Row => {
    const before = process.cpuUsage();
    const codes = samples.map((pcm) => new AdpcmEncoder(effort).encode(pcm));
    const speed = total / process.cpuUsage(before).user;
    return {
      figure: `Our encoder, \`${effort}\``,
      measured: `${meanSnr(codes.map((each) => new AdpcmDecoder().decode(each)))}, at ${speed.toFixed(1)} M samples a CPU second`,
      target: effort === "thorough" ? "within 0.5 dB of ffmpeg, or above" : undefined,
    };
  });
  return [{ figure: "`ffmpeg -c:a adpcm_yamaha -trellis 8`", measured: meanSnr(samples.map(throughTrellis)) }, ...ours];
}
