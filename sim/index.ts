/** Simulation of one's own blocks: `tonewright/sim`. */
export type { Simulator } from "./cosim/simulators.ts";
export { type InputRow, type OutputRow, simulateVectors } from "./cosim/vectors.ts";
