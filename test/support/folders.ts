import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** The folder of other people's test files (midi, soundfont, wav). Tests that need it are skipped without it. */
export const CORPUS = process.env.TONEWRIGHT_CORPUS || undefined;

const made: string[] = [];

afterAll(() => {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true });
});

/** A new folder that goes when the test file is done. It has a space in its name, as users' folders do. */
export function tempFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "tonewright test-"));
  made.push(folder);
  return folder;
}

/** Everything under a folder, hidden files too: relative path to contents. */
export function contentsOf(folder: string): Record<string, string> {
  const entries = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => {
    const path = join(folder, name);
    return [name, statSync(path).isDirectory() ? "(folder)" : readFileSync(path, "latin1")];
  });
  return Object.fromEntries(entries);
}
