import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { untilExit } from "./exit.ts";

export interface TemporaryFolder {
  readonly path: string;
  remove(): void;
}

/** A new folder, which goes when it is removed or when the process ends, by Ctrl-C too. */
export function temporaryFolder(): TemporaryFolder {
  const path = mkdtempSync(join(tmpdir(), "tonewright-"));
  const removeFiles = (): void => rmSync(path, { recursive: true, force: true });
  const release = untilExit(removeFiles);
  return {
    path,
    remove() {
      release();
      removeFiles();
    },
  };
}

export async function inTemporaryFolder<Result>(use: (folder: string) => Result | Promise<Result>): Promise<Result> {
  const folder = temporaryFolder();
  try {
    return await use(folder.path);
  } finally {
    folder.remove();
  }
}
