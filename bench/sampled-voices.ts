/** Interpolation error, tuning and volume changes of sampled voices, in Verilator. */
import { writeFileSync } from "node:fs";
import { resolveConfig } from "../gen/spec/config.ts";
import {
  FULL,
  interpolationSnrs,
  LINEAR,
  pitchErrors,
  STEADY_VALUE,
  THIRD_DOWN,
  volumeGlides,
} from "../test/support/sampled-voices.ts";
import { worstOf } from "../test/support/synthesis.ts";
import { linePlot, type Series } from "./plot.ts";
import type { Row } from "./rows.ts";

const RATED_TONE = 0.05;
const TONES = [3, 5, 7, 11, 15, 21, 29, 37, 50, 71, 101, 141, 199].map((thousandths) => thousandths / 1000);

const CHIPS = {
  linear: LINEAR,
  "quadratic, xorBits 4": resolveConfig({ ...LINEAR, interpolation: "quadratic", xorBits: 4 }),
  "quadratic, xorBits 8 (default)": FULL,
};

async function interpolationRows(): Promise<Row[]> {
  const series: Series[] = [];
  for (const [name, config] of Object.entries(CHIPS)) {
    const snrs = await interpolationSnrs(config, TONES);
    series.push({ name, points: snrs.map((snr, index) => [TONES[index], -snr] as const) });
  }
  const plot = linePlot({
    title: `Interpolation error of a 16-bit sine, played at pitch ${THIRD_DOWN}`,
    x: { label: "Tone, as a share of the sample's rate", log: true, range: [0.003, 0.2] },
    y: { label: "Error against the tone, dB", range: [-100, -10] },
    series,
  });
  writeFileSync(new URL("../docs/images/interpolation-error.svg", import.meta.url), plot);

  const [linear, , quadratic] = series.map(({ points }) => -points[TONES.indexOf(RATED_TONE)][1]);
  return [
    {
      figure: `A PCM16 sine at ${RATED_TONE} of the sample rate, played at pitch ${THIRD_DOWN}, above its error`,
      measured: `${quadratic.toFixed(1)} dB`,
      target: "68 dB",
    },
    {
      figure: "The same, less linear interpolation's",
      measured: `${(quadratic - linear).toFixed(1)} dB`,
      target: "25 dB",
    },
  ];
}

export async function sampledVoiceRows(): Promise<Row[]> {
  const steps: number[] = [];
  for (const register of ["level", "left", "master"] as const) {
    steps.push(...(await volumeGlides(register)).map((glide) => glide.largestStep));
  }
  return [
    ...(await interpolationRows()),
    {
      figure: "Worst pitch error at 36 pitches from 1/16 to 8",
      measured: `${worstOf(await pitchErrors()).toFixed(2)} cents`,
      target: "1 cent",
    },
    {
      figure: "Largest step in a steady value when LEVEL, LEFT or MASTER is written from 1 to 0 and back",
      measured: `${(20 * Math.log10(worstOf(steps) / STEADY_VALUE)).toFixed(1)} dB`,
    },
  ];
}
