import type { Instruments } from "../instruments.ts";
import { drumKit } from "./drums.ts";
import { melodicPresets } from "./melodic.ts";

/** A small General MIDI set, synthesized here, so that a song plays with no SoundFont at hand. */
export function builtInInstruments(): Instruments {
  return { presets: [...melodicPresets(), drumKit()], notHonoured: [] };
}
