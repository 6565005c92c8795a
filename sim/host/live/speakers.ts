/** Where live sound goes, as raw 16-bit stereo. */
import type { Writable } from "node:stream";
import { InputError } from "../../../gen/spec/errors.ts";
import { onPath, outcomeOf, startProcess } from "../../../gen/system/tools.ts";
import type { Speaker } from "./block-ring.ts";

/** Programs that play their standard input, the likeliest first. */
const PLAYERS: Record<string, (rate: number) => string> = {
  pacat: (rate) => `--raw --format=s16le --channels=2 --rate=${rate} --latency-msec=60`,
  aplay: (rate) => `-q -t raw -f S16_LE -c 2 -r ${rate} -B 80000`,
  play: (rate) => `-q --buffer 2048 -t raw -e signed -b 16 -L -c 2 -r ${rate} -`,
};

export function streamSpeaker(stream: Writable): Speaker {
  return {
    get ready() {
      return !stream.writableNeedDrain;
    },
    play: (frames) => stream.write(Buffer.from(frames.buffer, frames.byteOffset, frames.byteLength)),
  };
}

export interface Player {
  readonly speaker: Speaker;
  /** Aborts if the program ends early. */
  readonly signal: AbortSignal;
  /** Waits for the last sound, and throws if the program failed. */
  finish(): Promise<void>;
}

export function startPlayer(rate: number): Player {
  const name = Object.keys(PLAYERS).find(onPath);
  if (!name) {
    throw new InputError("no audio player is on PATH: install pulseaudio-utils, alsa-utils or sox, or use --to stdout");
  }
  const child = startProcess(name, PLAYERS[name](rate).split(" "), { stdio: ["pipe", "ignore", "pipe"] });
  const input = child.stdin as Writable;
  // A player that has gone is explained by its own last words, not by the broken pipe.
  input.on("error", () => {});
  const ended = new AbortController();
  const outcome = outcomeOf(child).finally(() => ended.abort());
  return {
    speaker: streamSpeaker(input),
    signal: ended.signal,
    async finish() {
      input.end();
      const { succeeded, stderr } = await outcome;
      if (!succeeded)
        throw new InputError(`${name} could not play: ${stderr.trim().split("\n").at(-1) || "it was stopped"}`);
    },
  };
}
