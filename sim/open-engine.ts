import { chipFiles } from "../gen/chip/index.ts";
import type { Config } from "../gen/spec/config.ts";
import { BenchEngine } from "./cosim/bench-engine.ts";
import { buildSimulation } from "./cosim/simulators.ts";
import { testbench } from "./cosim/testbench.ts";
import type { Engine, EngineName } from "./engine.ts";
import { ChipModel } from "./models/chip.ts";

function modelEngine(config: Config): Engine {
  const model = new ChipModel(config);
  return {
    write: (address, value) => model.write(address, value),
    read: async (address) => model.read(address),
    load: (address, words) => model.load(address, words),
    midi: (bytes) => model.midi(bytes),
    run: async (frames) => model.run(frames),
    close: async () => {},
  };
}

/** A chip just out of reset. A simulator is built the first time that it meets a config. Close it when done. */
export async function openEngine(name: EngineName, config: Config): Promise<Engine> {
  if (name === "model") return modelEngine(config);
  const build = await buildSimulation({ simulator: name, ...testbench(config, chipFiles(config)) });
  return new BenchEngine(build, config);
}
