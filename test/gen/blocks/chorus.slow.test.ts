import { describe, expect, it } from "vitest";
import { sendStageModule } from "../../../gen/chip/stage-modules.ts";
import { elaborate, emitVerilog } from "../../../gen/hdl/index.ts";
import { CHORUS_TYPES } from "../../../gen/spec/chorus.ts";
import { chorus } from "../../../gen/spec/stages/chorus.ts";
import { ChipModel } from "../../../sim/models/chip.ts";
import { rendererFor } from "../../../sim/renderer/renderer.ts";
import { AMPLITUDE, CHORUS_CHIP, setChorus, sineIntoChorus, TONE_HZ, worstSpread } from "../../support/chorus.ts";
import { cents, frequencyOf, meanPower } from "../../support/measure.ts";
import { sideOf } from "../../support/spectrum.ts";
import { RATE, takesOf } from "../../support/synthesis.ts";
import { cellsOf } from "../../support/verilog.ts";

describe("the chorus's Verilog", () => {
  it("detunes left and right against each other, by what its depth and rate ask for, at a gain of 1", async () => {
    const [, first, , second] = await takesOf(
      CHORUS_CHIP,
      sineIntoChorus()
        .run(2000)
        .run(RATE)
        .run(0.5 * RATE)
        .run(RATE),
    );
    const detune = (take, side) =>
      cents(frequencyOf(sideOf(take, side), (0.9 * TONE_HZ) / RATE, (1.1 * TONE_HZ) / RATE), TONE_HZ / RATE);
    // The delay changes by 6.3 ms in half a period of 0.37 Hz.
    const wanted = 1200 * Math.log2(1 + 0.0063 * 2 * 0.37);
    const signs = [first, second].flatMap((take) => [0, 1].map((side) => detune(take, side) / wanted));
    expect(signs).toEqual([-1, 1, 1, -1].map((sign) => expect.closeTo(sign, 1)));
    expect(Math.sqrt(2 * meanPower(sideOf(first, 1))) / AMPLITUDE).toBeCloseTo(0.95, 1);
  });

  // A gain's ramp has corners, which add up when two gains glide at once. A step in a gain would be near 30 dB.
  it.each([
    ["its type changes", 128, 60],
    ["its type and level change at once", 40, 55],
  ])("has no click or zipper noise while %s", async (_, otherLevel, least) => {
    const script = sineIntoChorus().run(0.2 * RATE);
    for (const [at, type] of Object.values(CHORUS_TYPES).entries())
      setChorus(script, { ...type, level: at % 2 === 0 ? 128 : otherLevel }).run(0.3 * RATE);
    const whole = Int16Array.from((await takesOf(CHORUS_CHIP, script)).slice(1).flatMap((take) => [...take]));
    for (const side of [0, 1]) expect(worstSpread(sideOf(whole, side))).toBeGreaterThan(least);
  });

  it("equals the model and the renderer at both ends of its line, and then falls exactly silent", async () => {
    const script = sineIntoChorus().write("chorus_level", 255).write("chorus_sweep", 511);
    script.write("chorus_delay", 511).write("chorus_depth", 255).run(56_000);
    script.write("chorus_delay", 0).write("chorus_depth", 0).write("chorus_feedback", 255).run(134_000);
    script
      .voice(0, { key: { stop: 1 } })
      .run(6000)
      .run(2000);
    const takes = await takesOf(CHORUS_CHIP, script);
    for (const chip of [new ChipModel(CHORUS_CHIP), rendererFor(CHORUS_CHIP)]) {
      const modelled = script.steps.flatMap((step) => {
        if (step.kind === "write") chip.write(step.address, step.value);
        if (step.kind === "memory") chip.load(step.address, step.words);
        return step.kind === "run" ? [Buffer.from(chip.run(step.frames).buffer)] : [];
      });
      expect(modelled.map((bytes, at) => bytes.equals(Buffer.from(takes[at].buffer)))).toEqual([
        true,
        true,
        true,
        true,
      ]);
    }
    expect(takes.map((take) => take.some(Boolean))).toEqual([true, true, true, false]);
  });

  it("takes no multiplier, and four block RAMs", async () => {
    const design = elaborate(sendStageModule(chorus), { config: CHORUS_CHIP });
    const cells = await cellsOf(emitVerilog(design), design.top);
    expect(cells).toMatchObject({ dsps: 0, sprams: 0, blockRams: 4 });
    expect(cells.luts).toBeLessThanOrEqual(450);
  });
});
