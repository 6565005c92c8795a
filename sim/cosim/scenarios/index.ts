import type { Scenario } from "../scenario.ts";

/** Every scenario, in the order in which `cosim` runs them. */
export const SCENARIOS: readonly Scenario[] = [];
