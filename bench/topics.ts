import type { Row } from "./rows.ts";

/** One section of docs/figures.md. */
export interface Topic {
  readonly name: string;
  readonly title: string;
  readonly method: string;
  rows(): Promise<Row[]>;
}

export const TOPICS: readonly Topic[] = [
  {
    name: "size",
    title: "Size and clock",
    method: `Cells are counted after \`synth_ice40 -dsp -spram\`. Fmax is nextpnr's on a UP5K, with seed 1 and a register
      on every port. Clocks are counted in simulation, with memory that answers in one clock.`,
    rows: async () => (await import("./size.ts")).sizeRows(),
  },
];
