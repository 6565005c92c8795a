import type { Config } from "../gen/spec/config.ts";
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
  // Loaded only now, since the model has no use for the generator.
  return (await import("./cosim/open-simulator.ts")).openSimulator(name, config);
}
