import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { midiController } from "../../../../gen/blocks/controller/index.ts";
import { microprogram } from "../../../../gen/firmware/program/main.ts";
import { elaborate, emitVerilog } from "../../../../gen/hdl/index.ts";
import { resolveConfig } from "../../../../gen/spec/config.ts";
import { Cosimulation } from "../../../../sim/cosim/cosimulation.ts";
import { readSong } from "../../../../sim/host/midi/song.ts";
import { MIDI_SCENARIOS } from "../../../../sim/scenarios/midi/index.ts";
import { stimulusOf } from "../../../../sim/scenarios/scenario.ts";
import { builtInBank } from "../../../support/board.ts";
import { OPENMSX } from "../../../support/debian-data.ts";
import { tempFolder } from "../../../support/folders.ts";
import { songOn } from "../../../support/song-frames.ts";
import { cellsOf } from "../../../support/verilog.ts";

const gm = resolveConfig({ preset: "gm" });

it("fits 500 LUTs, one SPRAM and one DSP, with a block RAM for each 256 words of its program", async () => {
  const { code } = microprogram(gm);
  const design = elaborate(midiController, { voices: gm.voices, code, comments: [] });
  const cells = await cellsOf(emitVerilog(design), design.top);
  expect(cells).toMatchObject({ sprams: 1, dsps: 1 });
  expect(cells.blockRams).toBeLessThanOrEqual(Math.ceil(code.length / 256) + 1);
  expect(cells.luts).toBeLessThanOrEqual(500);
});

it("plays the start of a real song in Verilator as the model does", async () => {
  const song = readSong(readFileSync(join(OPENMSX, "keep_on_rolling.mid")), "song");
  const [bank, seconds] = [builtInBank(), 0.6];
  const expected = await songOn("model", gm, bank, song, seconds);
  expect(expected.some((byte) => byte !== 0)).toBe(true);
  expect((await songOn("verilator", gm, bank, song, seconds)).equals(expected)).toBe(true);
});

it("equals the model with two voices to update in some frames, when it drops notes", async () => {
  const leftOut = {
    filter: false,
    reverb: false,
    chorus: false,
    outputs: [],
    formats: ["pcm16"],
    interpolation: "linear",
  };
  const config = resolveConfig({ preset: "gm", voices: 75, midi: { whenFull: "drop" }, ...leftOut });
  const cosimulation = await Cosimulation.prepare({ config, simulators: ["verilator"], folder: tempFolder(), seed: 1 });
  for (const scenario of MIDI_SCENARIOS.filter(({ appliesTo }) => appliesTo(config))) {
    const [verdict] = await cosimulation.run(scenario.name, stimulusOf(scenario, config));
    expect(verdict.failure, scenario.name).toBeUndefined();
  }
});
