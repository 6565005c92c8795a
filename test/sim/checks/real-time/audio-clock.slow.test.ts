import { describe, expect, test } from "vitest";
import { deliverables } from "../../../../gen/chip/deliverables/index.ts";
import { buildChip, chipFiles } from "../../../../gen/chip/index.ts";
import {
  AUDIO_CLOCK_CHECKS,
  checkCrossingUnderflow,
  checkResetOrders,
  twoClockConfig,
  UNRELATED_CLOCKS,
} from "../../../../sim/checks/real-time/audio-clock.ts";
import { outlineOf } from "../../../../sim/trace/rtl-outline.ts";
import { lintRemarks } from "../../../support/verilog.ts";

const config = twoClockConfig();

describe.each(UNRELATED_CLOCKS)("with clocks as $chip_step to $audio_step", (clocks) => {
  test.each(Object.keys(AUDIO_CLOCK_CHECKS))("%s", async (name) => {
    await expect(AUDIO_CLOCK_CHECKS[name]({ config, simulator: "verilator" }, clocks)).resolves.toBeUndefined();
  });
});

test("no order of the resets lets an X through", async () => {
  await expect(checkResetOrders({ config, simulator: "iverilog" }, UNRELATED_CLOCKS[1])).resolves.toBeUndefined();
});

test("a DAC that replays a frame on an underflow is caught", async () => {
  const replaying = (text) => text.replace("if (sample_strobe) playing", "if (sample_strobe & valid) playing");
  const rtl = new Map([...chipFiles(config)].map(([name, text]) => [name, replaying(text)]));
  const check = checkCrossingUnderflow({ config, simulator: "iverilog", rtl }, UNRELATED_CLOCKS[1]);
  await expect(check).rejects.toThrow(/^0 frames were silent/);
});

test("it lints clean, and the constraints cover every crossing by registers that exist", () => {
  const rtl = chipFiles(config);
  expect(lintRemarks(rtl, "tonewright")).toBe("");
  const { signals } = outlineOf(rtl, "tonewright");
  const files = deliverables(config);
  const ends = (name, pattern, separator) =>
    [...files.get(name).matchAll(pattern)].map(([, path]) => path.replaceAll(separator, "."));
  const inXdc = ends("tonewright-clocks.xdc", /get_cells \{(\S+)_reg\*\}/g, "/");
  expect(inXdc).toHaveLength(2 * buildChip(config).crossings.length);
  // The outline lists no memories, and the FIFO's is one.
  expect(inXdc.filter((path) => !signals.has(path))).toEqual(["dac.frames.words"]);
  expect(new Set(ends("tonewright-clocks.sdc", /get_registers \{\*(\S+)\*\}/g, "|*"))).toEqual(new Set(inXdc));
  expect(files.get("tonewright-clocks.xdc")).toContain("set_max_delay -datapath_only 10.000 ");
});
