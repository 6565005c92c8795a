/** One stimulus through the model and the simulators, and the verdict on each. */
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { chipFiles } from "../../gen/chip/index.ts";
import type { Config } from "../../gen/spec/config.ts";
import { untilExit } from "../../gen/system/exit.ts";
import { type Comparison, compareTraces, describeMismatch } from "./compare.ts";
import { comparedSignals } from "./compared.ts";
import { formatGtkw, gtkwaveCommand } from "./gtkw.ts";
import { traceHardware } from "./hardware-run.ts";
import { traceModel } from "./model-run.ts";
import { type Build, buildSimulation, type Simulator } from "./simulators.ts";
import { framesOf, type Stimulus } from "./stimulus.ts";
import { parseStimulus } from "./stimulus-parser.ts";
import { formatStimulus } from "./stimulus-writer.ts";
import { allTaps, type TapScope } from "./taps.ts";
import { testbench } from "./testbench.ts";

export interface Setup {
  readonly config: Config;
  readonly simulators: readonly Simulator[];
  /** Where the stimulus, the VCDs and the save files go. It must exist. */
  readonly folder: string;
  /** Of Verilator's random power-up. */
  readonly seed: number;
  /** In place of freshly generated Verilog. */
  readonly rtl?: ReadonlyMap<string, string>;
}

export interface Verdict extends Comparison {
  readonly name: string;
  readonly simulator: Simulator;
  readonly frames: number;
  /** What went wrong first, if anything did. */
  readonly failure?: string;
  readonly vcd: string;
  readonly gtkw: string;
  /** Opens the run in GTKWave, at the failure if there is one. */
  readonly command: string;
}

/** A wrong value says more than the hang that follows from it, but a dump that just stops does not. */
export function failureOf({ mismatch }: Comparison, brokenRule?: string): string | undefined {
  if (!mismatch) return brokenRule;
  return mismatch.cutShort && brokenRule
    ? `near frame ${Math.max(0, mismatch.frame)}: ${brokenRule}`
    : describeMismatch(mismatch);
}

let drafts = 0;

async function replacing<Result>(path: string, write: (draft: string) => Result | Promise<Result>): Promise<Result> {
  const draft = join(dirname(path), `.draft-${process.pid}-${drafts++}${extname(path)}`);
  const discard = (): void => rmSync(draft, { force: true });
  const release = untilExit(discard);
  try {
    const result = await write(draft);
    renameSync(draft, path);
    return result;
  } finally {
    release();
    discard();
  }
}

export class Cosimulation {
  readonly builds: readonly Build[];
  readonly #setup: Setup;
  readonly #scopes: readonly TapScope[];

  private constructor(setup: Setup, scopes: readonly TapScope[], builds: readonly Build[]) {
    this.#setup = setup;
    this.#scopes = scopes;
    this.builds = builds;
  }

  /** Builds the simulators, or finds them in the cache. */
  static async prepare(setup: Setup): Promise<Cosimulation> {
    const { config, simulators, rtl = chipFiles(config) } = setup;
    const scopes = allTaps(config, rtl);
    const sources = testbench(config, rtl, scopes);
    const builds = await Promise.all(simulators.map((simulator) => buildSimulation({ simulator, ...sources })));
    return new Cosimulation(setup, scopes, builds);
  }

  /** `name` starts the names of the files, and must be fit for that. */
  async run(name: string, steps: Stimulus): Promise<Verdict[]> {
    const { config, folder } = this.#setup;
    const [file, modelVcd] = [join(folder, `${name}.stim`), join(folder, `${name}.model.vcd`)];
    await replacing(file, (draft) => writeFileSync(draft, formatStimulus(steps)));
    // What runs is what the file says, so the file is enough to make a failure happen again.
    const stimulus = parseStimulus(readFileSync(file, "utf8"), file);
    await replacing(modelVcd, (draft) => traceModel(stimulus, config, draft));
    return Promise.all(this.builds.map((build) => this.#judge(name, stimulus, modelVcd, build)));
  }

  async #judge(name: string, stimulus: Stimulus, modelVcd: string, build: Build): Promise<Verdict> {
    const { config, folder, seed } = this.#setup;
    const { simulator } = build;
    const [vcd, gtkw] = ["vcd", "gtkw"].map((extension) => join(folder, `${name}.${simulator}.${extension}`));
    const brokenRule = await replacing(vcd, (draft) => traceHardware(stimulus, config, build, draft, { seed }));
    const comparison = await compareTraces(modelVcd, vcd, comparedSignals(config));
    const failure = failureOf(comparison, brokenRule);
    const { mismatch, startTime, endTime } = comparison;
    const place = failure
      ? { time: mismatch?.time ?? endTime, signal: mismatch?.signal.name ?? "", text: failure }
      : undefined;
    const view = { vcd, gtkw, scopes: this.#scopes, startTime, endTime, mismatch: place };
    await replacing(gtkw, (draft) => writeFileSync(draft, formatGtkw(view)));
    return {
      ...comparison,
      name,
      simulator,
      frames: framesOf(stimulus),
      failure,
      vcd,
      gtkw,
      command: gtkwaveCommand(vcd, gtkw),
    };
  }
}
