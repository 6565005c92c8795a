import { expect, it } from "vitest";
import { pack, pitchOf, Registers, stepOf, unpack } from "../../../gen/spec/accessors.ts";
import { UNITY_PITCH, VOICE_REGISTERS } from "../../../gen/spec/registers.ts";

const { mode, filter_damping, left } = VOICE_REGISTERS;

it("packs and unpacks choices, flags and signed numbers", () => {
  expect(pack(mode, { format: "pcm16", loop: "stream_last", attack: true })).toBe(0x8e);
  expect(unpack(mode, 0x8e)).toEqual({ format: 2, loop: 3, source: 0, filter: 0, attack: 1 });
  expect(pack(filter_damping, { value: -32768 })).toBe(0x8000);
  expect(unpack(filter_damping, 0xffff)).toEqual({ value: -1 });
});

it.each([
  [left, { value: 512 }],
  [left, { value: -1 }],
  [left, { value: 0.5 }],
  [mode, { format: "mp3" }],
  [mode, { fromat: 1 }],
])("refuses what a field cannot hold, case %#", (register, value) => {
  expect(() => pack(register, value)).toThrow(RangeError);
});

it("finds a PITCH within 0.65 cent from 1/16 to 8, and refuses one beyond the chip", () => {
  expect([1, 0.99999, 8].map(pitchOf)).toEqual([UNITY_PITCH, UNITY_PITCH, 0xf000]);
  for (let ratio = 1 / 16; ratio < 8; ratio *= 1.0013)
    expect(Math.abs(1200 * Math.log2(stepOf(pitchOf(ratio)) / 65536 / ratio))).toBeLessThan(0.65);
  for (const ratio of [0, 8.01, Number.NaN]) expect(() => pitchOf(ratio)).toThrow("outside the chip's range");
});

it("reaches a voice's registers in the order given", async () => {
  const writes = [];
  const registers = new Registers({ write: (...access) => writes.push(access), read: (address) => address });
  registers.writeVoice(2, { level: 5, key: { on: true } });
  expect(writes).toEqual([
    [0x2048, 5],
    [0x2040, 1],
  ]);
  expect(await registers.readVoice(1, "position")).toEqual({ value: 0x2027 });
});
