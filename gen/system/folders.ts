import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

function rootAbove(folder: string): string {
  return existsSync(join(folder, "package.json")) || folder === dirname(folder) ? folder : rootAbove(dirname(folder));
}

/** The folder with package.json, rtl-templates and constraints, whether this runs from the source or from dist. */
export const PACKAGE_ROOT = rootAbove(dirname(fileURLToPath(import.meta.url)));

/** A folder in the user's cache. It may not exist yet. */
export function cacheFolder(name: string): string {
  const { TONEWRIGHT_CACHE, XDG_CACHE_HOME } = process.env;
  const userCache = XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(homedir(), ".cache");
  return resolve(TONEWRIGHT_CACHE || join(userCache, "tonewright"), name);
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")).version;
}
