/** The project's checks, run on a chip with planted faults. */
import { join } from "node:path";
import type { Config } from "../../gen/spec/config.ts";
import { CheckFailure } from "../../gen/spec/errors.ts";
import { compareTraces } from "../cosim/compare.ts";
import { comparedSignals } from "../cosim/compared.ts";
import { failureOf } from "../cosim/cosimulation.ts";
import { traceHardware } from "../cosim/hardware-run.ts";
import { traceModel } from "../cosim/model-run.ts";
import { stimulusOf } from "../cosim/scenario.ts";
import { SCENARIOS } from "../cosim/scenarios/index.ts";
import { buildSimulation } from "../cosim/simulators.ts";
import { comparedTaps } from "../cosim/taps.ts";
import { testbench } from "../cosim/testbench.ts";
import { PACED_CHECKS } from "../paced/checks.ts";

export interface Check {
  readonly name: string;
  /** What is wrong with the chip when it has the fault of this number, if the check sees anything. */
  run(fault: number): Promise<string | undefined>;
}

async function scenarioChecks(config: Config, rtl: ReadonlyMap<string, string>, folder: string): Promise<Check[]> {
  const build = await buildSimulation({ simulator: "verilator", ...testbench(config, rtl, comparedTaps(config)) });
  const signals = comparedSignals(config);
  const checks: Check[] = [];
  for (const scenario of SCENARIOS.filter((candidate) => candidate.appliesTo(config))) {
    const stimulus = stimulusOf(scenario, config);
    const [modelVcd, vcd] = [join(folder, `${scenario.name}.vcd`), join(folder, "faulty.vcd")];
    await traceModel(stimulus, config, modelVcd);
    checks.push({
      name: scenario.name,
      async run(fault) {
        const brokenRule = await traceHardware(stimulus, config, build, vcd, { plusargs: { fault } });
        return failureOf(await compareTraces(modelVcd, vcd, signals), brokenRule);
      },
    });
  }
  return checks;
}

/** The scenarios take frames as fast as they come, so only these reach the ring, the DAC pins and the priorities. */
function pacedChecks(config: Config, rtl: ReadonlyMap<string, string>): Check[] {
  return Object.entries(config.busMemory && config.outputs.length > 0 ? PACED_CHECKS : {}).map(([name, check]) => ({
    name,
    async run(fault) {
      try {
        await check({ config, simulator: "verilator", rtl, plusargs: { fault } });
        return undefined;
      } catch (error) {
        if (error instanceof CheckFailure) return error.message;
        throw error;
      }
    },
  }));
}

/** `folder` takes the VCDs. */
export async function checksFor(config: Config, rtl: ReadonlyMap<string, string>, folder: string): Promise<Check[]> {
  return [...(await scenarioChecks(config, rtl, folder)), ...pacedChecks(config, rtl)];
}
