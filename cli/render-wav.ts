import { WavReader } from "../gen/bank/wav/reader.ts";
import { planWav, wavPlayer } from "../sim/host/wav/plan.ts";
import { renderWav } from "../sim/host/wav/render-wav.ts";
import { configOf } from "./options.ts";
import type { RenderOptions, Sound } from "./sound.ts";
import { notice } from "./terminal.ts";

export async function wavSound(path: string, options: Omit<RenderOptions, "out" | "engine">): Promise<Sound> {
  const chip = options.preset === undefined && options.config === undefined ? wavPlayer() : await configOf(options);
  const wav = WavReader.open(path);
  const plan = planWav(wav, chip, options);
  plan.notices.forEach(notice);
  const { config, rate, frames, format } = plan;
  return {
    config,
    rate,
    frames,
    facts: { format, looped: plan.loop !== undefined, streamed: plan.streamFormat !== undefined },
    async *blocks(engine) {
      try {
        yield* renderWav(engine, wav, plan);
      } finally {
        wav.close();
      }
    },
  };
}
