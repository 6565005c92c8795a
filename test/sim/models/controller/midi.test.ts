import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DRUM_BANK } from "../../../../gen/bank/instruments.ts";
import { HEADER, HEADER_WORDS } from "../../../../gen/spec/bank-layout.ts";
import { presetOf, sineZone } from "../../../support/instruments.ts";
import { bankOf, near, Rig } from "./rig.ts";

const PLAIN = bankOf(presetOf([sineZone()]));
const NOTE = [0x90, 60, 127];
const GM_RESET = [0xf0, 0x7e, 0x7f, 0x09, 0x01, 0xf7];
const GS_RESET = [0xf0, 0x41, 0x10, 0x42, 0x12, 0x40, 0x00, 0x7f, 0x00, 0x41, 0xf7];
const XG_RESET = [0xf0, 0x43, 0x10, 0x4c, 0x00, 0x00, 0x7e, 0x00, 0xf7];
const rpn = (number: number, high: number, low = 0) => [0xb0, 101, 0, 100, number, 6, high, 38, low];
const sounding = () => new Rig(PLAIN).play(...NOTE);

describe("bytes", () => {
  test("running status, real-time bytes in mid-message, and velocity 0 as note-off", () => {
    const rig = new Rig(PLAIN).play(0x90, 60, 0xf8, 127, 64, 0xfe, 127, 60, 0).seconds(0.2);
    expect([...rig.playing]).toEqual([1]);
    near(rig.cents(1), 400, 1);
  });

  test("data after SysEx or a system message is ignored until the next status", () => {
    const rig = new Rig(PLAIN).play(0x90, 0xf0, ...new Array(300).fill(60), 0xf7, 60, 127, 0x90, 0xf2, 60, 127);
    expect(rig.keyOns).toEqual([]);
    expect(rig.play(0xf0, 1, 2, ...NOTE).keyOns).toHaveLength(1);
  });

  test("the notes of a chord sound together, two frames after its last byte", () => {
    const rig = new Rig(PLAIN).send(...NOTE, 64, 100, 0x91, 67, 100);
    const last = rig.frame - 1;
    expect(rig.frames(2).keyOns.map(({ frame }) => frame - last)).toEqual([2, 2, 2]);
  });

  test("bytes without end hold a note back for 64 frames at most", () => {
    const rig = new Rig(PLAIN).send(...NOTE, ...new Array(64).fill(0xf8));
    expect(rig.keyOns).toHaveLength(1);
  });

  test("after any noise, a reset brings silence and the usual note", () => {
    const usual = new Rig(PLAIN).play(...GM_RESET).play(...NOTE);
    const recovers = fc.property(fc.uint8Array({ minLength: 300, maxLength: 900 }), (noise) => {
      const rig = new Rig(PLAIN, { voices: 5 }).send(...noise).play(...GM_RESET);
      expect(rig.playing.size + rig.controller.busyVoices).toBe(0);
      rig.play(...NOTE);
      for (const name of ["pitch", "level", "left", "send"] as const) expect(rig.read(name)).toBe(usual.read(name));
    });
    fc.assert(recovers, { seed: 1, numRuns: 100 });
  });
});

describe("the bank's header", () => {
  const flipped = (word: number) => PLAIN.map((value, at) => (at === word ? value ^ 0x10 : value));
  const otherVersion = PLAIN.map((value, at) => value + Number(at === HEADER.version) - Number(at === HEADER.check));

  test.each([
    ["erased flash", new Uint16Array(100).fill(0xffff)],
    ["empty memory", new Uint16Array(100)],
    ["another version", otherVersion],
    ...Array.from({ length: HEADER_WORDS }, (_, word) => [`a wrong bit in word ${word}`, flipped(word)] as const),
  ])("%s gives an error and no write", (_, image) => {
    const rig = new Rig(image).play(...NOTE);
    expect([rig.controller.bankError, rig.registers.size]).toEqual([true, 0]);
  });

  test("so does a format that the chip lacks", () => {
    expect(new Rig(PLAIN, { formats: ["adpcm"] }).controller.bankError).toBe(true);
    expect(new Rig(PLAIN).controller.bankError).toBe(false);
  });
});

describe("pitch", () => {
  test.each([22050, 44100, 46875, 96000])("every key is within a cent at %i Hz", (sampleRate) => {
    for (let key = 0; key <= 96 - 12 * Number(sampleRate < 44100); key++) {
      near(new Rig(PLAIN, { sampleRate }).send(0x90, key, 100).frames(2).cents(), 100 * (key - 60), 1.2);
    }
  });

  test.each([
    ["bend up", [0xe0, 127, 127], 200],
    ["bend half down", [0xe0, 0, 32], -100],
    ["a range of three octaves, set after the bend", [0xe0, 0, 0, ...rpn(0, 36)], -3600],
    ["a range of 50 cents", [...rpn(0, 0, 50), 0xe0, 0, 0], -50],
    ["fine tuning", rpn(1, 96), 50],
    ["coarse tuning", rpn(2, 57), -700],
    ["master fine tuning", [0xf0, 0x7f, 0x7f, 4, 3, 0, 32, 0xf7], -50],
    ["master coarse tuning", [0xf0, 0x7f, 0x7f, 4, 4, 0, 67, 0xf7], 300],
    ["data for an NRPN", [...rpn(2, 64), 99, 1, 98, 8, 6, 70], 0],
    ["another channel's bend", [0xe1, 0, 0], 0],
  ])("%s", (_, bytes, cents) =>
    near(
      sounding()
        .play(...bytes)
        .cents(),
      cents,
      1.3,
    ),
  );

  test.each([
    ["the modulation wheel", [0xb0, 1, 127]],
    ["channel pressure", [0xd0, 127]],
  ])("%s adds 50 cents of vibrato", (_, bytes) => {
    const rig = sounding().send(...bytes);
    const cents = Array.from({ length: 300 }, () => rig.frames(64).cents());
    near(Math.max(...cents), 50, 2);
    near(Math.min(...cents), -50, 2);
  });
});

describe("level", () => {
  test("velocity, volume and expression each follow a square law", () => {
    const squared = (value: number) => 40 * Math.log10(value / 127);
    const rig = new Rig(PLAIN).play(0x90, 60, 80, 0xb0, 7, 100, 11, 90);
    near(rig.decibels(), squared(80) + squared(100) + squared(90), 0.1);
  });

  test("a note outlives a volume of 0", () => {
    const rig = sounding().play(0xb0, 7, 0).seconds(0.1);
    expect(rig.read("level")).toBe(0);
    expect(rig.play(0xb0, 7, 127).decibels()).toBe(0);
  });

  test.each([
    [0, 256, 0],
    [64, 181, 181],
    [127, 0, 256],
  ])("pan %i gives gains of %i and %i", (value, left, right) => {
    const rig = sounding().play(0xb0, 10, value);
    near(rig.read("left"), left, 0);
    near(rig.read("right"), right, 0);
  });

  test("the reverb controller sets the send", () => {
    expect([0, 127].map((value) => sounding().play(0xb0, 91, value).read("send"))).toEqual([0, 51]);
  });

  test("master volume", () => {
    const rig = sounding();
    const full = rig.master as number;
    near(rig.play(0xf0, 0x7f, 0x7f, 4, 1, 0, 64, 0xf7).master as number, full / 4, 1);
    expect(rig.play(...GM_RESET).master).toBe(full);
  });
});

describe("ending notes", () => {
  const [PEDAL_DOWN, PEDAL_UP] = [127, 0].map((value) => [0xb0, 64, value]);
  const left = (rig: Rig) => [...rig.seconds(0.2).playing];

  test("the pedal holds a note, and lifting it spares keys that are down", () => {
    const rig = sounding().send(...PEDAL_DOWN, 0x80, 60, 0, 0x90, 62, 100);
    expect(left(rig)).toEqual([0, 1]);
    expect(left(rig.send(...PEDAL_UP))).toEqual([1]);
  });

  test("a pedal lifted for an instant lets go, and one pressed just too late holds nothing", () => {
    expect(left(sounding().send(...PEDAL_DOWN, 0x80, 60, 0, ...PEDAL_UP, ...PEDAL_DOWN))).toEqual([]);
    expect(left(sounding().send(0x80, 60, 0, ...PEDAL_DOWN))).toEqual([]);
  });

  test("all notes off waits for the pedal, and keeps to its channel", () => {
    const rig = sounding().send(0x91, 60, 100, ...PEDAL_DOWN, 123, 0);
    expect(left(rig)).toEqual([0, 1]);
    expect(left(rig.send(...PEDAL_UP))).toEqual([1]);
  });

  test("all sound off waits for nothing", () => {
    expect([...sounding().play(0x91, 60, 100, ...PEDAL_DOWN, 120, 0).playing]).toEqual([1]);
  });

  test("a key struck again releases its earlier note", () => {
    expect(left(sounding().send(...NOTE))).toEqual([1]);
  });

  test("reset controllers lifts the pedal and centres the bend, and keeps volume and pan", () => {
    const rig = sounding().play(0xe0, 0, 0, 0xb0, 7, 64, 10, 0, 11, 10, 1, 127, 64, 127, 0x90, 62, 99, 62, 0);
    expect(left(rig.send(0xb0, 121, 0))).toEqual([0]);
    expect([rig.cents(), rig.read("right")].map(Math.round)).toEqual([0, 0]);
    near(rig.decibels(), -11.9, 0.1);
  });

  test.each([
    ["GM", GM_RESET],
    ["GS", GS_RESET],
    ["XG", XG_RESET],
  ])("a %s reset stops all notes and restores the channels", (_, reset) => {
    const rig = sounding()
      .send(...rpn(2, 70))
      .play(...reset);
    expect(rig.playing.size).toBe(0);
    near(rig.play(...NOTE).cents(), 0, 1);
    near(rig.decibels(), -4.15, 0.1);
  });
});

describe("programs", () => {
  // Each preset is known by how many semitones it transposes.
  const numbers = { piano: [0, 0], organ: [16, 0], variation: [16, 8], kit: [0, DRUM_BANK], brushes: [40, DRUM_BANK] };
  const names = Object.keys(numbers);
  const image = bankOf(
    ...Object.values(numbers).map(([program, bank], index) =>
      presetOf([sineZone({ cents: 100 * index })], program, bank),
    ),
  );
  const drumPart = (part: number, map: number) => [0xf0, 0x41, 0x10, 0x42, 0x12, 0x40, 0x10 + part, 0x15, map, 0, 0xf7];

  test.each([
    ["a program", 0, [0xc0, 16], "organ"],
    ["a missing program", 0, [0xc0, 17], "piano"],
    ["a bank", 0, [0xb0, 0, 8, 0xc0, 16], "variation"],
    ["a bank, before any program change", 0, [0xc0, 16, 0xb0, 0, 8], "organ"],
    ["a missing bank", 0, [0xb0, 0, 9, 0xc0, 16], "organ"],
    ["channel 10 with no program", 9, [], "kit"],
    ["a kit", 9, [0xb9, 0, 0, 0xc9, 40], "brushes"],
    ["a missing kit", 9, [0xc9, 16], "kit"],
    ["GM2 drums", 0, [0xb0, 0, 120, 0xc0, 40], "brushes"],
    ["a GM2 variation on channel 10", 9, [0xb9, 0, 121, 32, 8, 0xc9, 16], "variation"],
    ["bank 127", 0, [0xb0, 0, 127, 0xc0, 0], "piano"],
    ["bank 127 after an XG reset", 0, [...XG_RESET, 0xb0, 0, 127, 0xc0, 0], "kit"],
    ["a GS drum part", 0, drumPart(1, 2), "kit"],
    ["a GS melodic part on channel 10", 9, drumPart(0, 0), "piano"],
  ])("%s", (_, channel, bytes, expected) => {
    const rig = new Rig(image).play(...bytes, 0x90 + channel, 60, 100);
    expect(rig.playing.size).toBe(1);
    expect(names[Math.abs(Math.round(rig.cents() / 100))]).toBe(expected);
  });

  test("with no kit in the bank, drums are silent", () => {
    expect(new Rig(PLAIN).play(0x99, 36, 100).keyOns).toEqual([]);
  });
});
