import { closeSync, constants, openSync, readSync, statSync } from "node:fs";
import { Readable } from "node:stream";
import { isatty, ReadStream } from "node:tty";
import { attempt } from "../../../gen/system/files.ts";

const POLL_MS = 1;

/** The bytes of a device or a named pipe as they come; `undefined` for anything else. */
export function openRawDevice(path: string): Readable | undefined {
  const status = attempt("read", path, () => statSync(path));
  if (!status.isCharacterDevice() && !status.isFIFO()) return undefined;
  // A read that blocks could not be given up when playback ends, so the device is polled.
  const file = attempt("read", path, () =>
    openSync(path, constants.O_RDONLY | constants.O_NOCTTY | constants.O_NONBLOCK),
  );
  const stream = isatty(file) ? new ReadStream(file).setRawMode(true) : polled(file, status.isFIFO());
  // The reader finds an error in `errored`.
  return stream.on("error", () => {});
}

/** A named pipe reads as ended until its writer has come. */
function polled(file: number, awaitsWriter: boolean): Readable {
  let started = !awaitsWriter;
  const poll = (): void => {
    if (stream.destroyed) return;
    const bytes = Buffer.alloc(1024);
    try {
      const count = readSync(file, bytes);
      started ||= count > 0;
      if (started) return void stream.push(count > 0 ? bytes.subarray(0, count) : null);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return void stream.destroy(error as Error);
      started = true;
    }
    setTimeout(poll, POLL_MS);
  };
  const stream: Readable = new Readable({ read: poll }).once("close", () => closeSync(file));
  return stream;
}
