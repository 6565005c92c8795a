import { existsSync, readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { CODE_ROOT, PACKAGE_ROOT } from "../system/folders.ts";

interface Place {
  readonly file: string;
  readonly line: number;
}

const OWN_FOLDER = join(PACKAGE_ROOT, "gen", "hdl");
const FRAME = /^\s*at (?:async )?(?:[^(/]*\()?(.+?):(\d+):(\d+)\)?$/;

const sourceMaps = new Map<string, SourceMap>();

/** Our own compiled code is traced back to its TypeScript. */
function inSource(file: string, line: number, column: number): Place {
  if (!file.startsWith(CODE_ROOT + sep) || !existsSync(`${file}.map`)) return { file, line };
  const map = sourceMaps.get(file) ?? new SourceMap(JSON.parse(readFileSync(`${file}.map`, "utf8")));
  sourceMaps.set(file, map);
  const entry = map.findEntry(line - 1, column - 1);
  if (!("originalSource" in entry)) return { file, line };
  return { file: resolve(dirname(file), entry.originalSource), line: entry.originalLine + 1 };
}

function placeOf(frame: string): Place | undefined {
  const [, name, line, column] = FRAME.exec(frame) ?? [];
  const file = name?.startsWith("file:") ? fileURLToPath(name) : name;
  return file && isAbsolute(file) ? inSource(file, Number(line), Number(column)) : undefined;
}

/** A place in the author's source. Taking one is cheap; the stack is read only if a fault needs it. */
export class Site {
  private readonly trace: { stack?: string } = {};

  constructor() {
    Error.captureStackTrace(this.trace);
  }

  toString(): string {
    for (const frame of (this.trace.stack ?? "").split("\n").slice(1)) {
      const place = placeOf(frame);
      if (place && dirname(place.file) !== OWN_FOLDER) return `${relative(process.cwd(), place.file)}:${place.line}`;
    }
    return "unknown place";
  }
}
