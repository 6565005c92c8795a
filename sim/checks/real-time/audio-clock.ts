/** The DAC on a clock of its own, seen at the I2S pins. Each check throws a CheckFailure if the hardware fails it. */
import { chipFiles } from "../../../gen/chip/index.ts";
import { renderTemplate } from "../../../gen/hdl/templates.ts";
import { type Config, resolveConfig } from "../../../gen/spec/config.ts";
import { Random } from "../../../gen/spec/random.ts";
import { UNITY_GAIN, UNITY_LEVEL, UNITY_PITCH } from "../../../gen/spec/registers.ts";
import { buildSimulation } from "../../simulators/index.ts";
import { Script } from "../../stimulus/script.ts";
import { insist, modelFrames } from "./compare.ts";
import { expectSameFrames, fieldsOf, i2sFrames, type Report, reportsOf } from "./reports.ts";
import type { PacedChip } from "./run.ts";

const NOISE_WORDS = 64;
/** The length of a short reset: a period of the slowest clock. */
const PULSE = 12;
/** From power-up, through reset and the writes that start the sound. */
const CLOCKS_TO_SECOND_FRAME = 150;
const NEVER = 2 ** 30;
/** A step of this size makes an edge in every period of the runner's clock. */
const FASTEST_STEP = 2 ** 16;

const DEFAULTS = {
  rst_from: 0,
  rst_until: 40,
  rst_again: NEVER,
  audio_rst_from: 0,
  audio_rst_until: 40,
  audio_rst_again: NEVER,
  stall_from: 0,
  stall_until: 0,
};

/** How far each clock's phase moves in a period of the runner's clock. */
export interface Clocks {
  readonly chip_step: number;
  readonly audio_step: number;
}

export const UNRELATED_CLOCKS: readonly Clocks[] = [
  { chip_step: 61_403, audio_step: 19_997 },
  { chip_step: 30_011, audio_step: 47_111 },
];

/** The least chip that these checks can run on: one voice, and noise in block RAM. */
export function twoClockConfig(): Config {
  const memory = { kind: "ram", contents: [...new Random(3).words(NOISE_WORDS)] };
  const dac = { outputs: ["i2s"], audioClock: true, clocksPerFrame: 128, ringFrames: 4 };
  return resolveConfig({ preset: "sampler", voices: 1, formats: ["pcm16"], streams: false, memory, ...dac });
}

function noise(): Script {
  const sound = { end: NOISE_WORDS, pitch: UNITY_PITCH, level: UNITY_LEVEL, left: UNITY_GAIN, right: UNITY_GAIN - 99 };
  return new Script().voice(0, { ...sound, key: { on: 1 } });
}

/** The time that some frames take at the DAC. */
function timeOf({ config }: PacedChip, { audio_step }: Clocks, frames: number): number {
  return Math.round((frames * config.clocksPerFrame * 2 * FASTEST_STEP) / audio_step);
}

interface Span {
  /** From the first frame that is not silent. */
  readonly heard: Int16Array;
  readonly taken: number;
  readonly underflows: number;
}

function spanOf(reports: readonly Report[]): Span {
  const frames = i2sFrames(reports);
  const first = frames.findIndex((sample) => sample !== 0);
  const [taken, underflows] = ["t", "u"].map((kind) => fieldsOf(reports, kind).length);
  return { heard: frames.subarray(first < 0 ? frames.length : first & ~1), taken, underflows };
}

/** What happened before the last reset, and what after it. */
async function run(chip: PacedChip, clocks: Clocks, frames: number, times: Partial<typeof DEFAULTS>): Promise<Span[]> {
  const { config, simulator, rtl = chipFiles(config) } = chip;
  const settings = { ...DEFAULTS, ...clocks, finish: timeOf(chip, clocks, frames), ...times };
  const context = { chip: config.prefix, plusargs: Object.keys(settings), pulse: PULSE, writes: noise().steps };
  const templates = ["two-clock-bench.v", "i2s-receiver.v"].map(
    (name) => [name, renderTemplate(`${name}.njk`, context)] as const,
  );
  const files = new Map([...templates, ...rtl]);
  const build = await buildSimulation({ simulator, top: "two_clock_bench", files, quickBuild: true });
  const reports = await reportsOf(build, {}, { plusargs: { ...chip.plusargs, ...settings } });
  const lastReset = reports.findLastIndex(({ kind }) => kind === "x");
  return [reports.slice(0, lastReset), reports.slice(lastReset)].map(spanOf);
}

function expectSound({ config }: PacedChip, { heard, taken }: Span, leastFrames: number, skipped = 0): void {
  insist(heard.length >= 2 * leastFrames, `only ${heard.length / 2} frames came over I2S`);
  expectSameFrames(heard, modelFrames(config, noise().run(NOISE_WORDS).steps).slice(2 * skipped));
  const unheard = taken - heard.length / 2;
  insist(unheard >= 0 && unheard <= 2, `dac_frame told of ${taken} frames, and ${heard.length / 2} came over I2S`);
}

/** Whichever reset starts or ends first, every frame is heard, from the first on. */
export async function checkResetOrders(chip: PacedChip, clocks: Clocks): Promise<void> {
  const late = timeOf(chip, clocks, 6);
  const orders = [{}, { audio_rst_until: late }, { rst_until: late }, { rst_from: late, rst_until: late + PULSE }];
  for (const times of orders) {
    const [, after] = await run(chip, clocks, 18, times);
    expectSound(chip, after, 5);
    insist(after.underflows === 0, "the DAC started with an underflow");
  }
}

/** In mid-sound, the chip's reset starts it again cleanly, and the DAC's drops only the frames that were crossing. */
export async function checkLoneResets(chip: PacedChip, clocks: Clocks): Promise<void> {
  for (const frames of [9.3, 9.95]) {
    const [, restarted] = await run(chip, clocks, 22, { rst_again: timeOf(chip, clocks, frames) });
    expectSound(chip, restarted, 5);
    const [before, resumed] = await run(chip, clocks, 18, { audio_rst_again: timeOf(chip, clocks, frames) });
    expectSound(chip, resumed, 5, before.taken + 2);
    insist(restarted.underflows + before.underflows + resumed.underflows === 0, "a reset counted as an underflow");
  }
}

/** While the chip is kept from making frames, each that is missed is silent and counted, and none is lost. */
export async function checkCrossingUnderflow(chip: PacedChip, clocks: Clocks): Promise<void> {
  const [stall_from, stall_until] = [6, 18].map((frames) => timeOf(chip, clocks, frames));
  const [, span] = await run(chip, clocks, 28, { stall_from, stall_until });
  const heard = span.heard.filter((_, at) => span.heard[at & ~1] !== 0 || span.heard[at | 1] !== 0);
  const silent = (span.heard.length - heard.length) / 2;
  insist(
    silent > 0 && silent === span.underflows,
    `${silent} frames were silent, and dac_underflow told of ${span.underflows}`,
  );
  expectSound(chip, { ...span, heard }, 14);
}

/** A chip that is kept waiting after its first few frames has not filled its ring, so the DAC waits too. */
export async function checkSlowStart(chip: PacedChip, clocks: Clocks): Promise<void> {
  const stall_from = Math.round((CLOCKS_TO_SECOND_FRAME * 2 * FASTEST_STEP) / clocks.chip_step);
  const [, span] = await run(chip, clocks, 18, { stall_from, stall_until: timeOf(chip, clocks, 8) });
  insist(span.underflows === 0, "the DAC started before the ring had filled");
  expectSound(chip, span, 5);
}

export const AUDIO_CLOCK_CHECKS = { checkSlowStart, checkResetOrders, checkLoneResets, checkCrossingUnderflow };
