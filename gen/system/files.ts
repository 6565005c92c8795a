/** Reads users' files, and says in one line why one cannot be read or written. */
import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../spec/errors.ts";

/** The system's words for a failed call, such as "permission denied". */
export function systemCause(error: unknown): string | undefined {
  const { code, errno } = (error ?? {}) as NodeJS.ErrnoException;
  if (code === "EISDIR") return "it is a folder";
  if (code === "ENOTDIR" || code === "EEXIST") return "a file is in the way where a folder should be";
  return errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
}

/** Runs `action`, and turns a failed system call into an InputError. */
export function attempt<Result>(verb: "read" | "write", path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const cause = systemCause(error);
    throw cause ? new InputError(`cannot ${verb} ${path}: ${cause}`) : error;
  }
}

/** Bytes that can be read in any order without holding them all. */
export interface ByteSource {
  readonly size: number;
  /** Fewer than `length` only at the end. */
  read(offset: number, length: number): Uint8Array;
  close(): void;
}

export function sourceOfBytes(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length), close: () => {} };
}

export function openSource(path: string): ByteSource {
  const status = attempt("read", path, () => statSync(path));
  if (!status.isFile())
    throw new InputError(`cannot read ${path}: it is ${status.isDirectory() ? "a folder" : "not a regular file"}`);
  const file = attempt("read", path, () => openSync(path, "r"));
  const { size } = fstatSync(file);
  return {
    size,
    read(offset, length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
      for (let done = 0; done < bytes.length; ) {
        const count = attempt("read", path, () => readSync(file, bytes, done, bytes.length - done, offset + done));
        if (count === 0) throw new InputError(`cannot read ${path}: it shrank while it was being read`);
        done += count;
      }
      return bytes;
    },
    close: () => closeSync(file),
  };
}

/** The first `length` bytes of a file, or all of a shorter one. */
export function readStart(path: string, length: number): Uint8Array {
  const source = openSource(path);
  try {
    return source.read(0, length);
  } finally {
    source.close();
  }
}

export function readBytes(path: string, mostBytes: number): Uint8Array {
  const { size } = attempt("read", path, () => statSync(path));
  if (size > mostBytes) throw new InputError(`${path}: it has ${size} bytes, and the limit is ${mostBytes}`);
  return readStart(path, mostBytes);
}

/** Whether two paths lead to one file. */
export function isSameFile(first: string, second: string): boolean {
  try {
    const [a, b] = [statSync(first, { bigint: true }), statSync(second, { bigint: true })];
    return a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false;
  }
}
