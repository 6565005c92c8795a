/** The speed of Verilator, and the time and memory that `cosim` takes. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { resolveConfig } from "../gen/spec/config.ts";
import { Random } from "../gen/spec/random.ts";
import { UNITY_GAIN, UNITY_LEVEL } from "../gen/spec/registers.ts";
import { PACKAGE_ROOT } from "../gen/system/folders.ts";
import { Script } from "../sim/cosim/script.ts";
import { formatStimulus } from "../sim/cosim/stimulus-writer.ts";
import { openEngine } from "../sim/open-engine.ts";
import type { Row } from "./rows.ts";

const SAMPLER = resolveConfig({ preset: "sampler" });
const TRIES = 5;
const LOOP_WORDS = 750;
const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** Every voice loops through noise, at pitches from 0.5 to 1.5. */
function allVoices(): Script {
  const script = new Script().memory(0, new Random(1).words(SAMPLER.voices * LOOP_WORDS));
  for (let voice = 0; voice < SAMPLER.voices; voice++) {
    script.voice(voice, {
      mode: { loop: "loop" },
      start: voice * LOOP_WORDS,
      end: 4 * LOOP_WORDS,
      pitch: 0xb000 + 96 * voice,
      level: UNITY_LEVEL / 16,
      left: UNITY_GAIN - voice,
      right: UNITY_GAIN / 2 + voice,
      key: { on: 1 },
    });
  }
  return script;
}

async function bestSeconds(task: () => unknown): Promise<number> {
  let best = Number.POSITIVE_INFINITY;
  for (let round = 0; round < TRIES; round++) {
    const start = performance.now();
    await task();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  return best;
}

async function verilatorRow(): Promise<Row> {
  const engine = await openEngine("verilator", SAMPLER);
  try {
    for (const step of allVoices().steps) {
      if (step.kind === "write") engine.write(step.address, step.value);
      if (step.kind === "memory") engine.load(step.address, step.words);
    }
    const seconds = await bestSeconds(() => engine.run(SAMPLER.sampleRate));
    return {
      figure: "`sampler` in Verilator, 64 voices sounding",
      measured: `${(1 / seconds).toFixed(2)}x real time`,
      target: "0.5x",
    };
  } finally {
    await engine.close();
  }
}

function cosim(cwd: string, ...args: string[]): { rebuilt: string[]; megabytes: number } {
  const command = [
    "--import",
    REPORT_MEMORY,
    join(PACKAGE_ROOT, "dist/cli/main.js"),
    "cosim",
    "--json",
    "-o",
    ".",
    ...args,
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(`cosim failed: ${stderr}`);
  return { rebuilt: JSON.parse(stdout).rebuilt, megabytes: (1024 * Number(stderr.trim().split("\n").at(-1))) / 1e6 };
}

async function repeatRow(folder: string, preset: string, scenario: string, ...args: string[]): Promise<Row> {
  const run = (): string[] => cosim(folder, scenario, "--preset", preset, ...args).rebuilt;
  const rebuilt = new Set<string>();
  run();
  const seconds = await bestSeconds(() => run().map((simulator) => rebuilt.add(simulator)));
  return {
    figure: `\`${["cosim", scenario, "--preset", preset, ...args].join(" ")}\`, repeated`,
    measured: `${seconds.toFixed(1)} s, ${rebuilt.size > 0 ? `rebuilt ${[...rebuilt]}` : "no rebuild"}`,
    target: "3 s, no rebuild",
  };
}

function largeVcdRow(folder: string): Row {
  const run = (frames: number): { megabytes: number; bytes: number } => {
    writeFileSync(join(folder, "large.stim"), formatStimulus(allVoices().run(frames).steps));
    const { megabytes } = cosim(folder, "large.stim", "--preset", "sampler", "--engine", "verilator");
    return { megabytes, bytes: statSync(join(folder, "large.verilator.vcd")).size };
  };
  const { megabytes, bytes } = run(Math.ceil((200 * 1.1e9) / run(200).bytes));
  return {
    figure: `Peak memory of \`cosim\` on a VCD of ${(bytes / 1e9).toFixed(2)} GB`,
    measured: `${Math.round(megabytes)} MB`,
    target: "300 MB",
  };
}

export async function simulationRows(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), "tonewright-bench-"));
  try {
    return [
      await verilatorRow(),
      await repeatRow(folder, "sampler", "keys"),
      await repeatRow(folder, "full", "keys"),
      await repeatRow(folder, "full", "random", "--engine", "verilator"),
      await repeatRow(folder, "full", "random"),
      largeVcdRow(folder),
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
