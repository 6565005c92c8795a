/** FluidSynth as the judge of how a SoundFont should sound. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { findTool } from "../../gen/system/tools.ts";

/** Up to `frames` stereo frames of a song at 44,100 Hz, with no reverb or chorus. */
export async function fluidSynthPlays(
  song: string,
  soundFont: string,
  frames: number,
  gain = 0.2,
): Promise<Int16Array> {
  const options = `-niq -R0 -C0 -r44100 -g${gain} -Traw -Os16 -F-`.split(" ");
  const child = spawn(findTool("fluidsynth"), [...options, soundFont, song], { stdio: ["ignore", "pipe", "ignore"] });
  const closed = once(child, "close");
  const bytes = new Uint8Array(4 * frames);
  let filled = 0;
  for await (const piece of child.stdout) {
    bytes.set(piece.subarray(0, bytes.length - filled), filled);
    filled = Math.min(bytes.length, filled + piece.length);
    if (filled === bytes.length) break;
  }
  child.kill("SIGKILL");
  await closed;
  if (filled === 0) throw new Error(`FluidSynth made no sound of ${song}`);
  return new Int16Array(bytes.buffer, 0, 2 * (filled >> 2));
}
