import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { untilExit } from "./exit.ts";

/** The folders from the root down to `folder` that do not exist yet. */
function missingFolders(folder: string): string[] {
  return fs.existsSync(folder) ? [] : [...missingFolders(dirname(folder)), folder];
}

/** Makes a folder and its parents, and adds those that are new to `made`. */
export function makeFolder(folder: string, made: string[]): void {
  for (const missing of missingFolders(resolve(folder))) {
    try {
      fs.mkdirSync(missing);
      made.push(missing);
    } catch (error) {
      // Another process may have made it meanwhile.
      if (!fs.existsSync(missing)) throw error;
    }
  }
}

/** A hidden folder beside the output, so that finished work can be renamed into place. */
export class Staging {
  readonly path: string = "";
  /** Folders made for the output. They go again if they stay empty. */
  readonly made: string[] = [];
  readonly #release = untilExit(() => this.remove());

  constructor(parent: string) {
    try {
      makeFolder(parent, this.made);
      this.path = fs.mkdtempSync(join(resolve(parent), ".tonewright-"));
    } catch (error) {
      this.remove();
      throw error;
    }
  }

  remove(): void {
    if (this.path) fs.rmSync(this.path, { recursive: true, force: true, maxRetries: 3 });
    for (const folder of this.made.splice(0).reverse()) {
      if (fs.existsSync(folder) && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    }
    this.#release();
  }
}
