import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { OutputFile, writeFile, writeFolder } from "../../../gen/system/output.ts";
import { contentsOf, tempFolder } from "../../support/folders.ts";

const files = (entries) => new Map(Object.entries<string>(entries));

it("shows nothing of a file before it is committed, and nothing after it is discarded", () => {
  const folder = tempFolder();
  writeFile(join(folder, "a"), "earlier");
  for (const name of ["a", "new/deep/b"]) {
    const file = new OutputFile(join(folder, name));
    file.write("half");
    expect(fs.readFileSync(join(folder, "a"), "utf8")).toBe("earlier");
    file.discard();
  }
  expect(contentsOf(folder)).toEqual({ a: "earlier" });
});

it("writes through a symbolic link, and keeps the file's permissions", () => {
  const [real, link] = [join(tempFolder(), "real"), join(tempFolder(), "link")];
  fs.writeFileSync(real, "earlier", { mode: 0o600 });
  fs.symlinkSync(real, link);
  writeFile(link, "later");
  expect([fs.readlinkSync(link), fs.readFileSync(real, "utf8"), fs.statSync(real).mode & 0o777]).toEqual([
    real,
    "later",
    0o600,
  ]);
});

it("writes into a named pipe, and does not replace it", async () => {
  const pipe = join(tempFolder(), "pipe");
  execFileSync("mkfifo", [pipe]);
  const heard = once(spawn("cat", [pipe]).stdout, "data");
  writeFile(pipe, "through");
  expect([String(await heard), fs.statSync(pipe).isFIFO()]).toEqual(["through", true]);
});

it("replaces a folder's own files and removes outdated ones, but no others", () => {
  const folder = tempFolder();
  writeFolder(folder, files({ a: "1", "sub/b": "1", "sub/mine": "1" }));
  writeFolder(folder, files({ a: "2", c: "2" }), ["sub/b", "never there"]);
  expect(contentsOf(folder)).toEqual({ a: "2", c: "2", sub: "(folder)", "sub/mine": "1" });
});

it("puts everything back when one file of a folder cannot be written", () => {
  const folder = tempFolder();
  writeFolder(folder, files({ a: "1", "m/inner": "1", z: "1" }));
  const before = contentsOf(folder);
  expect(() => writeFolder(folder, files({ a: "2", "b/new": "2", m: "2", z: "2" }))).toThrow(/m: it is a folder/);
  expect(() => writeFolder(join(folder, "a/below"), files({ b: "2" }))).toThrow(/a file is in the way/);
  expect(contentsOf(folder)).toEqual(before);
});
