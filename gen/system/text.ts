/** Text, however an editor saved it. */
import { InputError } from "../spec/errors.ts";
import { readBytes } from "./files.ts";

/** Without a byte-order mark, the zero bytes of the first character, which is ASCII in our formats, tell. */
function encodingOf([a, b, c, d]: Uint8Array): string {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return "utf-32";
  if ((a === 0xff && b === 0xfe) || b === 0) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || a === 0) return "utf-16be";
  return "utf-8";
}

/**
 * Takes UTF-8 or UTF-16, and ends every line with \n. The bytes of a legacy code page become U+FFFD, which is
 * harmless in a comment.
 */
export function decodeText(bytes: Uint8Array, name: string): string {
  const encoding = encodingOf(bytes);
  const text = encoding === "utf-32" ? "\0" : new TextDecoder(encoding).decode(bytes);
  if (text.includes("\0")) throw new InputError(`${name}: it is not text in UTF-8 or UTF-16`);
  return text.replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
}

export function readText(path: string, mostBytes: number): string {
  return decodeText(readBytes(path, mostBytes), path);
}
