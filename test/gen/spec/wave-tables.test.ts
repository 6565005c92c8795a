import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../gen/config/load.ts";
import { resolveConfig } from "../../../gen/spec/config.ts";
import { InputError } from "../../../gen/spec/errors.ts";
import { waveTable } from "../../../gen/spec/wave-tables.ts";
import { tempFolder } from "../../support/folders.ts";

const resolved = (wave) => resolveConfig({ halfWave: { waves: [wave] } }).halfWave.waves[0];
const cycleOf = (length, at) => ({ cycle: Array.from({ length }, (_, i) => at(i / length)) });
const sines = (harmonics, t) => harmonics.reduce((sum, a, i) => sum + a * Math.sin(2 * Math.PI * (i + 1) * t), 0);

describe("wave tables", () => {
  it("take their points half a step off the zero crossings, at full scale", () => {
    expect(waveTable("sine", 4, 8)).toEqual([53, 127, 127, 53]);
    expect(waveTable("triangle", 4, 8)).toEqual([42, 127, 127, 42]);
    expect(waveTable("square", 4, 8)).toEqual([127, 127, 127, 127]);
    expect(waveTable("saw", 4, 8)).toEqual([18, 54, 91, 127]);
    expect(waveTable({ harmonics: [0, 5] }, 4, 8)).toEqual([127, 127, -127, -127]);
  });

  it("find the harmonics of a cycle, wherever it starts and whatever its DC", () => {
    const harmonics = fc
      .array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 12 })
      .filter((h) => h.some(Boolean));
    const property = fc.property(harmonics, fc.nat(999), fc.integer({ min: 40, max: 700 }), (given, start, length) => {
      const found = resolved(cycleOf(length, (t) => 3 + sines(given, t + start / 1000))).harmonics;
      for (const [i, amplitude] of found.entries()) {
        expect(Math.abs(amplitude)).toBeCloseTo(Math.abs(given[i] ?? 0) / Math.hypot(...given), 4);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 60 });
  });

  it("keep the start of a cycle that already has the symmetry", () => {
    const table = (wave) => waveTable(resolved(wave), 32, 10);
    const harmonics = [1, -0.5, 0.25];
    expect(table(cycleOf(600, (t) => sines(harmonics, t)))).toEqual(table({ harmonics }));
  });

  it.each([
    ["saw", (t) => 2 * t - 1],
    ["square", (t) => (t < 0.5 ? 1 : -1)],
    ["triangle", (t) => Math.abs(4 * t - 2) - 1],
  ])("accept a plainly drawn %s", (_, at) => {
    expect(Math.abs(resolved(cycleOf(600, at)).harmonics[0])).toBeGreaterThan(0.7);
  });

  it.each([
    [
      cycleOf(256, (t) => (t < 0.25 ? 1 : -1)),
      /waves\.0: the cycle lacks the symmetry.*backwards and negated.*\d+% of it/,
    ],
    [cycleOf(64, () => 0.5), /no sound/],
    [cycleOf(64, () => 0), /no sound/],
    [{ harmonics: [0, 0] }, /every harmonic is 0/],
    [{ harmonics: Array(33).fill(1) }, /32 points hold at most 32 harmonics/],
    [{ harmonics: [1], cycle: [0, 1, 0, -1] }, /one of harmonics, cycle and wav/],
    ["sin", /expected sine, triangle, square, saw/],
  ])("refuse a wave that cannot be stored, with the reason (%#)", (wave, reason) => {
    expect(() => resolved(wave)).toThrow(InputError);
    expect(() => resolved(wave)).toThrow(reason);
  });

  it("come from a single-cycle WAV file beside the config file, if it has the symmetry", async () => {
    const folder = tempFolder();
    const fromSox = (...synth) => {
      execFileSync("sox", ["-R", "-r", "48000", "-n", "-b", "24", "cycle.wav", "synth", "600s", ...synth], {
        cwd: folder,
      });
      writeFileSync(join(folder, "chip.json"), JSON.stringify({ halfWave: { waves: [{ wav: "cycle.wav" }] } }));
      return loadConfig(join(folder, "chip.json"));
    };
    const { halfWave } = await fromSox("triangle", "80");
    const errors = waveTable(halfWave.waves[0], 32, 8).map(
      (point, i) => Math.abs(point) - waveTable("triangle", 32, 8)[i],
    );
    expect(Math.max(...errors.map(Math.abs))).toBeLessThanOrEqual(2);
    await expect(fromSox("square", "80", "0", "0", "20")).rejects.toThrow(/chip\.json: .*lacks the symmetry/);
  });

  it("leave a resolved config as it is", () => {
    const config = resolveConfig({ halfWave: { waves: ["saw", cycleOf(50, (t) => sines([1, 2], t))] } });
    expect(resolveConfig(config)).toEqual(config);
  });
});
