/** Seeded random configs, through both linters and every scenario that applies to them. */
import { CheckFailure } from "../gen/spec/errors.ts";
import { SCENARIOS } from "../sim/cosim/scenarios/index.ts";
import { randomConfig, tryConfig } from "../test/support/random-configs.ts";
import type { Row } from "./rows.ts";

const CONFIGS = 24;

export async function configRows(): Promise<Row[]> {
  const scenarios = SCENARIOS.filter((scenario) => !scenario.long);
  const voices: number[] = [];
  const failures: string[] = [];
  let runs = 0;
  for (let seed = 1; seed <= CONFIGS; seed++) {
    const config = randomConfig(seed);
    const trial = await tryConfig(config, "verilator", scenarios, seed);
    console.error(`config ${seed} of ${CONFIGS}: ${trial.faults.join("; ") || `${trial.runs} scenarios match`}`);
    if (trial.faults.length > 0) failures.push(`seed ${seed}, ${JSON.stringify(config)}: ${trial.faults[0]}`);
    voices.push(config.voices);
    runs += trial.runs;
  }
  if (failures.length > 0) throw new CheckFailure(failures.join("\n"));
  return [
    {
      figure: `Configs of ${Math.min(...voices)} to ${Math.max(...voices)} voices that lint clean and equal the model`,
      measured: `${CONFIGS} of ${CONFIGS}, in ${runs} scenario runs`,
      target: "all",
    },
  ];
}
