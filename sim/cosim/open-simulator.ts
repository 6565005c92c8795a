import { chipFiles } from "../../gen/chip/index.ts";
import type { Config } from "../../gen/spec/config.ts";
import type { Engine } from "../engine.ts";
import { BenchEngine } from "./bench-engine.ts";
import { buildSimulation, type Simulator } from "./simulators.ts";
import { testbench } from "./testbench.ts";

export async function openSimulator(simulator: Simulator, config: Config): Promise<Engine> {
  const build = await buildSimulation({ simulator, ...testbench(config, chipFiles(config)) });
  return new BenchEngine(build, config);
}
