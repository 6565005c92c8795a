import { expect, test } from "vitest";
import { buildBank } from "../../../gen/bank/build.ts";
import { builtInInstruments } from "../../../gen/bank/built-in/index.ts";
import { hertzOf } from "../../../gen/bank/built-in/waves.ts";
import { range } from "../../../gen/hdl/index.ts";
import { builtInTune } from "../../../sim/host/midi/tune.ts";
import { cents, frequencyOf, meanPower } from "../../support/measure.ts";
import { DRY_GM, modelWith, mono, played } from "../../support/midi-file.ts";

const { image, summary } = buildBank(builtInInstruments(), DRY_GM);
const chip = await modelWith(image);

async function hear(channel, program, key) {
  chip.midi(Uint8Array.of(0xb0 | channel, 120, 0));
  await chip.run(500);
  chip.midi(Uint8Array.of(0xc0 | channel, program, 0x90 | channel, key, 127));
  return mono(await chip.run(0.3 * 44100), 0, 0.3);
}

test("it is small, and all of it is honoured", () => {
  expect(2 * image.length).toBeLessThan(400_000);
  expect(summary.notHonoured).toEqual([]);
});

test("every program sounds, and is in tune but for its chorus", async () => {
  for (const program of range(128)) {
    const key = [45, 69, 93][program % 3];
    const [note, wanted] = [await hear(0, program, key), hertzOf(key) / 44100];
    const detuning = cents(frequencyOf(note, 0.8 * wanted, 1.2 * wanted), wanted);
    const chorus = [6, 11, 12].includes(program >> 3);
    expect(Math.sqrt(meanPower(note)), `program ${program}`).toBeGreaterThan(50);
    expect(Math.abs(detuning), `program ${program}`).toBeLessThan(chorus ? 25 : 2);
  }
});

test("every General MIDI drum sounds", async () => {
  for (const key of range(27, 88)) expect(Math.max(...(await hear(9, 0, key))), `key ${key}`).toBeGreaterThan(200);
});

test("the tune is loud enough, and does not clip", async () => {
  const peak = (await played(builtInTune(), image)).reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  expect(peak).toBeGreaterThan(4000);
  expect(peak).toBeLessThan(32767);
});
