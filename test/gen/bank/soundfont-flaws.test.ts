import { SoundBankLoader } from "spessasynth_core";
import { expect, test, vi } from "vitest";
import { GENERATOR as G } from "../../../gen/bank/soundfont/generators.ts";
import { readSoundFont } from "../../../gen/bank/soundfont/read.ts";
import { sourceOfBytes } from "../../../gen/system/files.ts";
import { soundFontFile } from "../../support/soundfont-file.ts";
import { noise } from "../../support/wav-file.ts";

const AUDIO = [noise(1000), noise(1000, 2)];
const LOOP = { start: 100, end: 900 };
/** Where the second sample starts, after the first and its guard of zeros. */
const SECOND = 1046;

function fontFile(generators = {}) {
  return soundFontFile({
    samples: AUDIO.map((audio) => ({ audio, loop: [LOOP.start, LOOP.end] })),
    instruments: [
      [{ target: 0, generators: { [G.sampleModes]: 1 } }],
      [{ target: 1, generators: { [G.sampleModes]: 1, ...generators } }],
    ],
    presets: [0, 1].map((program) => ({ program, zones: [{ target: program }] })),
  });
}

/** Writes numbers of `bytes` each, `offset` bytes after a chunk's id. */
function edited(id, offset, bytes, ...values) {
  const file = fontFile();
  for (const [index, value] of values.entries())
    file.writeUIntLE(value, file.indexOf(id) + offset + index * bytes, bytes);
  return file;
}

/** A field of the second sample's header: its start, end, loop start or loop end. */
const sampleEdited = (field, ...values) => edited("shdr", 8 + 46 + 20 + 4 * field, 4, ...values);

function withLongerTable() {
  const file = Buffer.concat([fontFile(), Buffer.alloc(6)]);
  for (const at of [4, file.indexOf("pdta") - 4, file.indexOf("shdr") + 4])
    file.writeUInt32LE(file.readUInt32LE(at) + 6, at);
  return file;
}

const WHOLE = [{ loop: LOOP, sample: { pcm: AUDIO[1] } }];

test.each([
  ["a sample outside the sample data", sampleEdited(0, 5000, 6000), []],
  ["a sample outside the sample data", sampleEdited(1, 7), []],
  ["a sample runs past the end", sampleEdited(1, 2 ** 31), [{ loop: LOOP, end: 1046 }]],
  ["a loop's ends are swapped", sampleEdited(2, SECOND + 900, SECOND + 100), WHOLE],
  ["a loop's ends are swapped", fontFile({ [G.loopStart]: 800, [G.loopEnd]: -800 }), WHOLE],
  ["a loop lies outside its sample", sampleEdited(2, 0, 0), [{ loop: { start: 0, end: 1000 } }]],
  ["a zone's start and end are swapped", fontFile({ [G.start]: 950, [G.end]: -990 }), [{ start: 10, end: 950 }]],
  ["a zone whose sample does not exist", edited("igen", 8 + 14, 2, 9), []],
  ["a zone whose instrument does not exist", edited("pgen", 8 + 6, 2, 9), []],
  ["an index is out of range", edited("ibag", 8 + 8, 2, 999), []],
  ["an index is out of range", edited("phdr", 8 + 2 * 38 + 24, 2, 0), []],
  ["a table ends in mid-record", withLongerTable(), WHOLE],
  ["a chunk's size is wrong", edited("RIFF", 4, 4, 2 ** 30), WHOLE],
  ["a chunk's size is wrong", edited("RIFF", 4, 4, 0), WHOLE],
  ["a chunk claims more bytes", edited("pdta", -4, 4, 9999), WHOLE],
  ["a chunk claims more bytes", edited("smpl", 4, 4, 99999), WHOLE],
  ["a chunk claims more bytes", edited("INAM", 4, 4, 99), WHOLE],
  ["a chunk claims more bytes", fontFile().subarray(0, -20), WHOLE],
])("a flaw costs only itself, with one notice: %s, case %#", async (flaw, file, second) => {
  const font = await readSoundFont(file, "a.sf2");
  const zones = [0, 1].map((number) => font.presets.find(({ program }) => program === number).zones);
  expect(zones).toMatchObject([[{ loop: LOOP, sample: { pcm: AUDIO[0] } }], second]);
  expect(font.notices).toEqual([expect.stringMatching(`^a.sf2: ${flaw}`)]);
});

test("indexes past 65,535 take their high words from the xdta list, as SpessaSynth writes it", async () => {
  const bank = SoundBankLoader.fromArrayBuffer(new Uint8Array(fontFile()).buffer);
  const [first] = bank.instruments;
  for (let count = 0; count < 9000; count++) {
    const zone = first.createZone(bank.samples[0]);
    for (let generator = 25; generator < 33; generator++) zone.setGenerator(generator, 1);
  }
  const font = await readSoundFont(new Uint8Array(bank.writeSF2()), "a.sf2");
  expect([font.presets.find(({ program }) => program === 1).zones, font.notices]).toMatchObject([WHOLE, []]);
});

test("a sample's audio is read when it is first asked for, and once", async () => {
  const source = sourceOfBytes(fontFile());
  const read = vi.spyOn(source, "read");
  const longReads = () => read.mock.calls.filter(([, length]) => length > 1000).length;
  const [zone] = (await readSoundFont(source, "a.sf2")).presets.flatMap(({ zones }) => zones);
  expect(longReads()).toBe(0);
  expect(zone.sample.pcm).toBe(zone.sample.pcm);
  expect(longReads()).toBe(1);
});
