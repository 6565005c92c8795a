/** Output appears whole or not at all. A failure or Ctrl-C leaves what was there before. */
import * as fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { InputError } from "../spec/errors.ts";
import { attempt } from "./files.ts";
import { makeFolder, Staging } from "./staging.ts";

export type Contents = string | Uint8Array;

/** What is at `path` now. Throws unless it may be replaced. */
function replaceable(path: string): fs.Stats | undefined {
  const status = fs.statSync(path, { throwIfNoEntry: false });
  if (status?.isDirectory() || path.endsWith("/")) throw new InputError(`cannot write ${path}: it is a folder`);
  if (status) fs.accessSync(path, fs.constants.W_OK);
  return status;
}

/** One file, written piece by piece. Call `commit` when it is whole, and `discard` in any case. */
export class OutputFile {
  #file?: number;
  #staging?: Staging;
  #target: string;

  constructor(readonly path: string) {
    this.#target = path;
    if (path === "") throw new InputError("the output's name is empty");
    try {
      this.#file = attempt("write", path, () => this.#open());
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  /** False for a device or a pipe, which gets the bytes as they come. */
  get seekable(): boolean {
    return this.#staging !== undefined;
  }

  /** Appends, or overwrites at `position`. */
  write(contents: Contents, position?: number): void {
    const bytes = typeof contents === "string" ? Buffer.from(contents) : contents;
    for (let done = 0; done < bytes.length; ) {
      const at = position === undefined ? null : position + done;
      done += attempt("write", this.path, () => fs.writeSync(this.#file ?? -1, bytes, done, bytes.length - done, at));
    }
  }

  commit(): void {
    attempt("write", this.path, () => {
      this.#close();
      if (this.#staging) fs.renameSync(join(this.#staging.path, "file"), this.#target);
    });
    this.discard();
  }

  discard(): void {
    this.#close();
    this.#staging?.remove();
  }

  #open(): number {
    const earlier = replaceable(this.path);
    if (earlier && !earlier.isFile()) return fs.openSync(this.path, "w");
    // A symbolic link stays, and the file that it leads to is replaced.
    if (earlier) this.#target = fs.realpathSync(this.path);
    this.#staging = new Staging(dirname(this.#target));
    return fs.openSync(join(this.#staging.path, "file"), "wx", earlier?.mode);
  }

  #close(): void {
    const file = this.#file;
    this.#file = undefined;
    if (file !== undefined) fs.closeSync(file);
  }
}

export function writeFile(path: string, contents: Contents): void {
  const file = new OutputFile(path);
  try {
    file.write(contents);
    file.commit();
  } finally {
    file.discard();
  }
}

function filesUnder(folder: string): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? filesUnder(path) : [path];
  });
}

/**
 * Files that join a folder together, and leave its other files alone. Fill `draft`, by `add` or with outside tools.
 * Call `commit` when all is there, and `discard` in any case.
 */
export class OutputFolder {
  readonly draft: string;
  readonly #staging: Staging;

  constructor(readonly path: string) {
    if (path === "") throw new InputError("the output's name is empty");
    this.#staging = attempt("write", path, () => new Staging(path));
    this.draft = join(this.#staging.path, "draft");
    attempt("write", path, () => fs.mkdirSync(this.draft));
  }

  /** `name` is relative, and may have folders in it. */
  add(name: string, contents: Contents): void {
    attempt("write", join(this.path, name), () => {
      fs.mkdirSync(dirname(join(this.draft, name)), { recursive: true });
      fs.writeFileSync(join(this.draft, name), contents);
    });
  }

  /** Moves the draft's files into place, and deletes those named in `outdated`. */
  commit(outdated: readonly string[] = []): void {
    const names = filesUnder(this.draft).map((path) => relative(this.draft, path));
    const moves: [from: string, to: string][] = [];
    const move = (from: string, to: string): void => {
      moveFile(from, to);
      moves.push([from, to]);
    };
    try {
      for (const name of new Set([...names, ...outdated])) {
        const target = join(this.path, name);
        attempt("write", target, () => {
          if (replaceable(target)) move(target, join(this.#staging.path, `earlier-${moves.length}`));
          if (!names.includes(name)) return;
          makeFolder(dirname(target), this.#staging.made);
          move(join(this.draft, name), target);
        });
      }
    } catch (error) {
      for (const [from, to] of moves.reverse()) moveFile(to, from);
      throw error;
    }
    this.discard();
  }

  discard(): void {
    this.#staging.remove();
  }
}

/** A subfolder may be a link or a mount that leads to another file system. */
function moveFile(from: string, to: string): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EXDEV") throw error;
    fs.copyFileSync(from, to);
    fs.rmSync(from);
  }
}

export function writeFolder(
  path: string,
  files: ReadonlyMap<string, Contents>,
  outdated: readonly string[] = [],
): void {
  const folder = new OutputFolder(path);
  try {
    for (const [name, contents] of files) folder.add(name, contents);
    folder.commit(outdated);
  } finally {
    folder.discard();
  }
}
