import { expect, test } from "vitest";
import { chipFiles } from "../../../gen/chip/index.ts";
import { emitVerilog } from "../../../gen/hdl/index.ts";
import { resolveConfig } from "../../../gen/spec/config.ts";
import { cellsOf, fmaxOf } from "../../support/cells.ts";
import { frameClocks, HARDEST_AT_2X } from "../../support/frame-clocks.ts";
import { inHarness } from "../../support/timing-harness.ts";

const sampler = resolveConfig({ preset: "sampler" });

test("sampler takes at most 1,200 LUT4 and 12 block RAMs, and has no latch", async () => {
  const { luts, blockRams } = await cellsOf(chipFiles(sampler), "tonewright", "-dsp");
  expect(luts).toBeLessThanOrEqual(1200);
  expect(blockRams).toBe(12);
});

test("sampler reaches 30 MHz on a UP5K", async () => {
  expect(await fmaxOf(emitVerilog(inHarness(sampler)), "harness")).toBeGreaterThanOrEqual(30);
});

test("a voice takes at most 8 clocks up to 2x pitch, and a frame at most 48 more", async () => {
  const longest = async (voices) => {
    const frames = await frameClocks({ ...sampler, voices }, Array(voices).fill(HARDEST_AT_2X), 3000);
    expect(frames.length).toBeGreaterThan(4);
    return Math.max(...frames.slice(1));
  };
  const [many, few] = [await longest(64), await longest(8)];
  expect(many - few).toBeLessThanOrEqual(8 * (64 - 8));
  expect(many).toBeLessThanOrEqual(8 * 64 + 48);
});
