import { buildBank } from "../gen/bank/build.ts";
import { builtInInstruments } from "../gen/bank/built-in/index.ts";
import { loadBank } from "../gen/bank/load.ts";
import type { Config } from "../gen/spec/config.ts";
import { notice, progress } from "./terminal.ts";

/** The image that --bank names, or the built-in bank's. */
export async function bankImage(path: string | undefined, config: Config): Promise<Uint16Array> {
  if (path === undefined) return buildBank(builtInInstruments(), { formats: config.formats }).image;
  const { image, notices } = await loadBank(path, config, { progress: (done) => progress("Building the bank", done) });
  notices.forEach(notice);
  return image;
}
