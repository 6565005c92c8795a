import type { Beat } from "../blocks/beat.ts";
import type { RegisterSignals } from "../blocks/register-port.ts";
import { type Builder, constant, signed, type Value } from "../hdl/index.ts";
import type { Config } from "../spec/config.ts";
import type { SoundStage } from "./voices.ts";

export interface SynthesisInputs {
  beat: Beat;
  reg: RegisterSignals;
  /** The slot as a source gets it. */
  decoded: SoundStage;
  /** The same slot two beats later, in whose tick 3 the source's sample is first valid. */
  summed: SoundStage;
  phase: Value;
}

export interface SynthesisSources {
  /** The sample of the voice's source, given the interpolator's, from tick 3 of `summed` to the next tick 1. */
  sourceOr(interpolated: Value | undefined, bits: number): Value;
  busy?: Value;
}

/** The sources that need no sample memory. */
export function synthesisSources(_m: Builder, _config: Config, _inputs: SynthesisInputs): SynthesisSources {
  return { sourceOr: (interpolated, bits) => interpolated ?? constant(0, signed(bits)) };
}
