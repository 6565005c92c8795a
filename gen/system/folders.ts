import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

function rootAbove(folder: string): string {
  return existsSync(join(folder, "package.json")) || folder === dirname(folder) ? folder : rootAbove(dirname(folder));
}

/** The folder with package.json, rtl-templates and constraints, whether this runs from the source or from dist. */
export const PACKAGE_ROOT = rootAbove(dirname(fileURLToPath(import.meta.url)));

/** `.ts` when this runs from the source, and `.js` from dist. */
export const CODE_EXTENSION = extname(import.meta.url);

/** The folder that has `gen` and `sim` with a file for each module. The bundled command line has it beside it. */
export const CODE_ROOT = CODE_EXTENSION === ".ts" ? PACKAGE_ROOT : join(PACKAGE_ROOT, "dist");

/** A folder in the user's cache. It may not exist yet. */
export function cacheFolder(name: string): string {
  const { TONEWRIGHT_CACHE, XDG_CACHE_HOME } = process.env;
  const userCache = XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(homedir(), ".cache");
  return resolve(TONEWRIGHT_CACHE || join(userCache, "tonewright"), name);
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")).version;
}
