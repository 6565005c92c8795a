import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sendStageModule } from "../../../gen/chip/stage-modules.ts";
import { elaborate, emitVerilog, range } from "../../../gen/hdl/index.ts";
import { UNITY_LEVEL } from "../../../gen/spec/registers.ts";
import { reverbSettings } from "../../../gen/spec/reverb.ts";
import { reverb } from "../../../gen/spec/stages/reverb.ts";
import { model } from "../../../sim/models/stages/reverb.ts";
import {
  clickIn,
  correlation,
  decayTime,
  echoDensities,
  inRoom,
  octaveAround,
  ROOM_CHIP,
  ringingOf,
} from "../../support/room.ts";
import { sideOf } from "../../support/spectrum.ts";
import { KEY_ON, RATE, takesOf } from "../../support/synthesis.ts";
import { cellsOf } from "../../support/verilog.ts";

const near = (wanted) => expect.toSatisfy((seconds) => Math.abs(seconds / wanted - 1) < 0.15);

describe("the reverb's Verilog", () => {
  it("dies away in 0.3 s", async () => {
    const tail = await clickIn({ seconds: 0.3, damping: 0, level: 255 }, 0.4);
    expect([0, 1].map((side) => decayTime(sideOf(tail, side)))).toEqual([near(0.3), near(0.3)]);
  });

  it("dies away in 5 s, densely, in stereo, with no ringing pitch", async () => {
    const tail = await clickIn({ seconds: 5, damping: 0, level: 255 }, 4);
    const [left, right] = [0, 1].map((side) => sideOf(tail, side));
    for (const side of [left, right]) {
      expect(decayTime(side)).toEqual(near(5));
      const late = side.subarray(0.2 * RATE, 2.5 * RATE);
      expect(Math.min(...echoDensities(late))).toBeGreaterThan(0.8);
      expect(ringingOf(late)).toBeLessThan(6);
    }
    expect(Math.abs(correlation(left, right))).toBeLessThan(0.1);
  });

  it("damps the treble and leaves the bass its time", async () => {
    const left = sideOf(await clickIn({ seconds: 1, damping: 8, level: 255 }, 0.9), 0);
    expect(decayTime(octaveAround(left, 250))).toEqual(near(1));
    expect(decayTime(octaveAround(left, 8000))).toBeLessThan(0.5);
  });

  it("clips an overload without wrapping, and then falls exactly silent", async () => {
    const script = inRoom({ seconds: 5, damping: 0, level: 255 }).write("master", 32).run(3000);
    const voices = range(4);
    for (const voice of voices)
      script.voice(voice, { note: { note: 9, octave: 1 }, level: UNITY_LEVEL, send: 256, ...KEY_ON });
    script.run(RATE / 2);
    for (const voice of voices) script.voice(voice, { key: { stop: 1 } });
    script
      .write("reverb_decay", 400)
      .write("master", 511)
      .run(RATE * 0.7)
      .run(5000);
    const [before, overloaded, , after] = await takesOf(ROOM_CHIP, script);
    const left = sideOf(overloaded, 0);
    // At this master volume the wet signal's limits are +-16384, and a wrap would jump by twice that or more.
    expect([Math.min(...left), Math.max(...left)]).toEqual([-16384, 16384]);
    expect(Math.max(...left.subarray(1).map((value, at) => Math.abs(value - left[at])))).toBeLessThan(8000);
    expect([before, after].map((take) => take.some(Boolean))).toEqual([false, false]);
  });

  it("fits 500 LUT4, one DSP and one SPRAM", async () => {
    const design = elaborate(sendStageModule(reverb), { config: ROOM_CHIP });
    const cells = await cellsOf(emitVerilog(design), design.top);
    expect(cells).toMatchObject({ dsps: 1, sprams: 1, blockRams: 1 });
    expect(cells.luts).toBeLessThanOrEqual(500);
  });
});

describe("the reverb's model", () => {
  it("ends in exact silence after any burst, in any room", () => {
    const room = fc.record({ seconds: fc.constantFrom(0.3, 1, 5), damping: fc.nat(15), level: fc.constant(255) });
    const burst = fc.array(fc.integer({ min: -(2 ** 17), max: 2 ** 17 - 1 }), { minLength: 1, maxLength: 50 });
    const property = fc.property(room, burst, (options, sends) => {
      const [next, registers] = [model(ROOM_CHIP), reverbSettings(options, RATE)];
      const sounds = (frames) => range(frames).filter(() => next(0, registers).some(Boolean)).length;
      for (const send of sends) next(send, registers);
      sounds((2.2 * options.seconds + 0.2) * RATE);
      expect(sounds(RATE / 4)).toBe(0);
    });
    fc.assert(property, { seed: 4, numRuns: 20 });
  });
});
