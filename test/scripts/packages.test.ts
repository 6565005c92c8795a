import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { ensurePackages } from "../../scripts/packages.ts";
import { tempFolder } from "../support/folders.ts";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** A machine whose PATH holds only these shell scripts. */
function machineWith(scripts) {
  const bin = tempFolder();
  for (const [name, text] of Object.entries({ sudo: 'shift; "$@"', present: "", ...scripts }))
    writeFileSync(join(bin, name), `#!/bin/sh\ncd "$PATH"\n${text}\n`, { mode: 0o755 });
  vi.stubEnv("PATH", bin);
  const said = vi.spyOn(console, "error").mockImplementation(() => {});
  return { bin, said, packages: { here: "present", wanted: join(bin, "data") } };
}

it("names and installs only what is missing, and only once", async () => {
  const { bin, said, packages } = machineWith({ "apt-get": 'echo "$@" >> log; [ "$1" = update ] || : > data' });
  await ensurePackages(packages);
  await ensurePackages(packages);
  expect(said).toHaveBeenCalledExactlyOnceWith("The tests need these Debian packages: wanted");
  expect(readFileSync(join(bin, "log"), "utf8")).toBe("update\ninstall -y --no-install-recommends wanted\n");
});

it("says what to run when the installation fails", async () => {
  await expect(ensurePackages(machineWith({ "apt-get": "exit 100" }).packages)).rejects.toThrow(
    "apt-get install wanted",
  );
});

it("says what to install on another system", async () => {
  await expect(ensurePackages(machineWith({}).packages)).rejects.toThrow(/not Debian.*data$/);
});
