import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { readBank } from "../../gen/bank/image/header.ts";
import { BOARD_CONFIG, ICEBREAKER } from "../support/board.ts";
import { resultOf, runCli, startCli } from "../support/cli.ts";
import { tempFolder } from "../support/folders.ts";

/** A stand-in for Yosys, whose netlist has cells of these types. */
function yosysMaking(types) {
  const cells = { ...types.map((type) => ({ type })) };
  const netlist = JSON.stringify({ modules: { top: { attributes: { top: 1 }, cells } } });
  return `echo '${netlist}' > tonewright.json; echo '{"modules":{}}' > memories-in-logic.json; : > yosys.log`;
}

/** A stand-in for nextpnr, which reports these sites and writes its arguments as the placed design. */
function nextpnrMaking(placed, sites, fmax) {
  const utilization = Object.fromEntries(
    Object.entries(sites).map(([site, [used, available]]) => [site, { used, available }]),
  );
  const report = JSON.stringify({ utilization, fmax: { clk: { achieved: fmax } } });
  return `: > nextpnr.log; echo '${report}' > nextpnr.json; echo "$@" > ${placed}`;
}

/** Scripts in place of the tools, which take minutes. test/gen/fpga/flow.slow.test.ts runs the real ones. */
function withTools(scripts) {
  const cwd = tempFolder();
  mkdirSync(join(cwd, "tools"));
  for (const [name, text] of Object.entries(scripts)) {
    writeFileSync(join(cwd, "tools", name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  }
  return { cwd, env: { PATH: join(cwd, "tools") } };
}

function setUp({ cells = 4000, fmax = 30, yosys = yosysMaking(["SB_LUT4"]) } = {}) {
  const sites = { ICESTORM_LC: [cells, 5280], ICESTORM_RAM: [28, 30], ICESTORM_SPRAM: [4, 4], ICESTORM_DSP: [8, 8] };
  return withTools({
    yosys,
    "nextpnr-ice40": nextpnrMaking("tonewright.asc", sites, fmax),
    icepack: 'echo bits > "$2"',
  });
}

function ecp5Tools({ blockRams = 56, fmax = 40 } = {}) {
  const sites = { TRELLIS_COMB: [6000, 24288], DP16KD: [blockRams, 56], MULT18X18D: [8, 28] };
  return {
    yosys: yosysMaking(["LUT4"]),
    "nextpnr-ecp5": nextpnrMaking("tonewright.config", sites, fmax),
    ecppack: 'echo bits > "$3"',
  };
}

const BUILD = ["build", "--board", "icebreaker"];

test("it writes the project and the flash image, and says how to program the board", async () => {
  const place = setUp();
  const { status, stdout, stderr } = await runCli([...BUILD, "-o", "it's mine", "--seed", "7"], place);
  expect(status).toBe(0);
  expect(stderr).toContain("synthesizing");
  expect(stdout).toMatch(/logic cells +4000 of 5280\n.*RAMs +28 of 30\n.*DSPs +8 of 8\n +Fmax +30.00 MHz.*46875 Hz/s);
  expect(stdout).toContain(`iceprog 'it'\\''s mine/tonewright.bin'\n  iceprog -o 0x40000 'it'\\''s mine/flash.bin'`);
  const read = (name) => readFileSync(join(place.cwd, "it's mine", name));
  expect(readBank(read("flash.bin"), "flash.bin", BOARD_CONFIG.formats).byteLength).toBe(read("flash.bin").length);
  expect(`${read("tonewright.asc")}`).toContain("--seed 7");
  const names = ["rtl", "tonewright.pcf", "tonewright.bin", "nextpnr.json", "build.sh"];
  expect(readdirSync(join(place.cwd, "it's mine"))).toEqual(expect.arrayContaining(names));
});

test.each([
  [{ cells: 5400 }, "does not fit the iCEBreaker: it needs 5400 logic cells"],
  [{ fmax: 23.9 }, "misses timing on the iCEBreaker: it reaches 23.90 MHz"],
])("with %j it exits 1, says what to switch off, and leaves no bitstream", async (result, cause) => {
  const place = setUp(result);
  writeFileSync(join(place.cwd, "tonewright.bin"), "of an earlier design");
  const { status, stderr } = await runCli([...BUILD, "-o", "."], place);
  expect(status).toBe(1);
  expect(stderr).toContain(cause);
  expect(stderr).toContain('"reverb": false');
  expect(readdirSync(place.cwd).filter((name) => /^tonewright\.(bin|asc)$|\.log$/.test(name))).toEqual([
    "nextpnr.log",
    "yosys.log",
  ]);
});

const BUILD_ECP5 = ["build", "--board", "ulx3s-12f", "-o", "."];

test("an ECP5 design goes on to its bitstream, with the program inside it", async () => {
  const place = withTools(ecp5Tools());
  const { status, stdout } = await runCli([...BUILD_ECP5, "--seed", "7"], place);
  expect(status).toBe(0);
  expect(stdout).toMatch(/logic cells +6000 of 24288\n.*RAMs +56 of 56\n.*DSPs +8 of 28\n +Fmax +40.00 MHz/s);
  expect(stdout).not.toContain("build.sh");
  const read = (name) => readFileSync(join(place.cwd, name), "utf8");
  expect(read("tonewright.config")).toMatch(/^--12k --speed 6 --package CABGA381 .*--seed 7/);
  expect(read("tonewright.bit")).toBe("bits\n");
});

test.each([
  [{ blockRams: 57 }, "does not fit the ULX3S 12F: it needs 57 block RAMs"],
  [{ fmax: 24.9 }, "misses timing on the ULX3S 12F: it reaches 24.90 MHz"],
])("an ECP5 design with %j exits 1 and leaves no bitstream", async (result, cause) => {
  const place = withTools(ecp5Tools(result));
  const { status, stderr } = await runCli(BUILD_ECP5, place);
  expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
  expect(existsSync(join(place.cwd, "tonewright.bit"))).toBe(false);
});

test.each(["nextpnr-ecp5", "ecppack"])("without %s it stops after Yosys, and names the tool", async (missing) => {
  const { [missing]: _, ...tools } = ecp5Tools();
  const place = withTools(tools);
  writeFileSync(join(place.cwd, "tonewright.bit"), "of an earlier design");
  const { status, stdout, stderr } = await runCli(BUILD_ECP5, place);
  expect([status, stderr]).toEqual([0, expect.stringContaining(`the bitstream with ${missing}:`)]);
  expect(stdout).toContain("build.sh");
  expect(existsSync(join(place.cwd, "tonewright.bit"))).toBe(false);
});

test.each([
  [46, false],
  [47, true],
])("with %i block RAMs on the Tang Nano 20K, a notice that it may not fit is %s", async (count, noticed) => {
  const place = setUp({ yosys: yosysMaking(["LUT4", ...Array(count).fill("SDP")]) });
  const { status, stderr } = await runCli(["build", "--board", "tangnano20k"], place);
  expect([status, stderr.includes(`Yosys takes ${count} block RAMs of the part's 46`)]).toEqual([0, noticed]);
});

test("a netlist in which no LUT is found is a failure, not a small design", async () => {
  const { status, stderr } = await runCli(BUILD, setUp({ yosys: yosysMaking(["A_NEW_NAME"]) }));
  expect([status, stderr]).toEqual([1, expect.stringContaining("netlist has no LUTs")]);
});

test("a chip with no MIDI gets a header for its host, and neither a bank nor a program", async () => {
  const place = setUp();
  const { status, stdout } = await runCli([...BUILD, "--preset", "sampler", "-o", "board"], place);
  expect(status).toBe(0);
  expect(stdout).toMatch(/1000000 baud\n.*65536 words.*\n.*\n +iceprog board\/tonewright.bin\n$/);
  const names = readdirSync(join(place.cwd, "board")).filter((name) => /\.(h|bin)$/.test(name));
  expect(names).toEqual(["tonewright.bin", "tonewright.h"]);
  expect(readFileSync(join(place.cwd, "board/build.sh"), "utf8")).not.toContain("program.bin");
  const refused = await runCli([...BUILD, "--preset", "tiny", "--bank", "any.sf2"], place);
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining("for a chip with MIDI")]);
});

test("a bank too large for the flash is refused before synthesis", async () => {
  const place = setUp();
  const flash = { ...ICEBREAKER.flash, bytes: ICEBREAKER.flash.bankOffset + 16384 };
  writeFileSync(join(place.cwd, "small.json"), JSON.stringify({ ...ICEBREAKER, flash }));
  const { status, stderr } = await runCli(["build", "--board", "small.json"], place);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^tonewright: the bank has \d+ bytes, .* room for 16384: .*--max-size 16384$/m);
  expect(existsSync(join(place.cwd, "out"))).toBe(false);
});

test("Ctrl-C stops the tool and leaves nothing", async () => {
  const place = setUp({ yosys: 'echo $$ > "$PATH/pid"; exec /bin/sleep 100' });
  const child = startCli(BUILD, place);
  const result = resultOf(child);
  await once(child.stderr, "data");
  const pid = await vi.waitUntil(
    () => existsSync(join(place.env.PATH, "pid")) && Number(readFileSync(join(place.env.PATH, "pid"), "utf8")),
    20_000,
  );
  child.kill("SIGINT");
  expect((await result).signal).toBe("SIGINT");
  const state = () => (existsSync(`/proc/${pid}`) ? readFileSync(`/proc/${pid}/stat`, "utf8").split(" ")[2] : "Z");
  await vi.waitUntil(() => state() === "Z", 20_000);
  expect(readdirSync(place.cwd)).toEqual(["tools"]);
});
