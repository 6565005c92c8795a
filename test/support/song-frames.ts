import type { Config } from "../../gen/spec/config.ts";
import type { EngineName } from "../../sim/engine.ts";
import { renderSong, startController } from "../../sim/host/midi/render-song.ts";
import type { Song } from "../../sim/host/midi/song.ts";
import { openEngine } from "../../sim/open-engine.ts";

/** The bytes of a song's first seconds, as `render` makes them with this engine. */
export async function songOn(
  name: EngineName,
  config: Config,
  bank: Uint16Array,
  song: Song,
  seconds: number,
): Promise<Buffer> {
  const engine = await openEngine(name, config);
  try {
    startController(engine, config, bank);
    const blocks: Buffer[] = [];
    for await (const block of renderSong(engine, song, config.sampleRate, Math.round(seconds * config.sampleRate))) {
      blocks.push(Buffer.from(block.slice().buffer));
    }
    return Buffer.concat(blocks);
  } finally {
    await engine.close();
  }
}
