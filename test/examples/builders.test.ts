import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { PACKAGE_ROOT } from "../../gen/system/folders.ts";
import { runCli } from "../support/cli.ts";
import { tempFolder } from "../support/folders.ts";

const inCheckout = (path) => join(PACKAGE_ROOT, path);
const ffmpeg = (...args) => execFileSync("ffmpeg", ["-v", "error", ...args]);
const samplesIn = (bytes) => [...new Int16Array(Uint8Array.from(bytes).buffer)];

it("a C driver that knows only the header plays ADPCM on the Verilated core as ffmpeg decodes it", async () => {
  const folder = tempFolder();
  expect((await runCli(["generate", "--preset", "sampler", "-o", folder])).status).toBe(0);
  execFileSync(inCheckout("examples/c-driver/build.sh"), [folder]);

  const wav = join(folder, "tone.wav");
  ffmpeg("-f", "lavfi", "-i", "sine=440:d=0.04:r=44100", "-c:a", "adpcm_yamaha", wav);
  const input = ffmpeg("-i", wav, "-map", "0:a", "-c", "copy", "-f", "data", "-");
  const decoded = samplesIn(ffmpeg("-i", wav, "-f", "s16le", "-"));
  const played = samplesIn(execFileSync(join(folder, "play"), ["44100"], { input }));
  const leadIn = [0, 0];
  expect(decoded.length).toBeGreaterThan(1000);
  expect(played).toEqual([...leadIn, ...decoded.flatMap((sample) => [sample, sample])]);
});

/** A project elsewhere, with the package as npm would lay it out. */
function projectWith(example) {
  const project = tempFolder();
  const installed = join(project, "node_modules/tonewright");
  cpSync(inCheckout(example), project, { recursive: true });
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  execFileSync(inCheckout("node_modules/.bin/tsc"), ["--noCheck", "--outDir", join(installed, "dist")], {
    cwd: PACKAGE_ROOT,
  });
  for (const name of ["package.json", "rtl-templates"])
    cpSync(inCheckout(name), join(installed, name), { recursive: true });
  symlinkSync(inCheckout("node_modules"), join(installed, "node_modules"));
  return project;
}

it("a block written outside the checkout equals its own model, until its logic is changed", () => {
  const cwd = projectWith("examples/own-block");
  const cosimulate = () => spawnSync(inCheckout("node_modules/.bin/tsx"), ["cosimulate.ts"], { cwd, encoding: "utf8" });
  expect(cosimulate()).toMatchObject({
    status: 0,
    stdout: "verilator: 1000 samples equal the model\niverilog: 1000 samples equal the model\n",
  });

  const block = join(cwd, "dc-blocker.ts");
  writeFileSync(block, readFileSync(block, "utf8").replace("saturate(16)", "truncate(16)"));
  expect(cosimulate()).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^verilator: sample 500: expected -32768/),
  });
});
