/** The arithmetic from a voice's samples to the chip's frames. It works on a block of frames at a time. */
import type { FrameProbe, VoiceProbe } from "../../../gen/spec/probes.ts";
import type { ReverbRegisterName } from "../../../gen/spec/reverb.ts";
import type { VoiceRegisters } from "../voice/registers.ts";

/** The longest block. At the highest pitch, its phase just fits 31 bits. */
export const BLOCK_FRAMES = 1024;
/** Room for the samples of a block: up to 16 a frame, and those on either side. */
export const BLOCK_SAMPLES = 16 * (BLOCK_FRAMES + 1);
export const ENVELOPE_FRACTION = 6;

/** Gets each compared signal, frame by frame. `voice` comes with the probes of a voice. */
export type ProbeListener = (name: VoiceProbe | FrameProbe, value: number, voice?: number) => void;

/** Frames of one voice, in which none of its registers changes. A voice fills the same one again and again. */
export class Stretch {
  /** The first frame's number in the block. */
  at = 0;
  frames = 0;
  /** Where the first frame lies among the samples, and how much further each next one, in 65,536ths. */
  place = 0;
  step = 0;
  filtered = false;
  /** The envelope before the first frame, and how far it may move in each. */
  envelope = 0;
  rate = 0;
  /** The gains in use before the first frame. */
  left = 0;
  right = 0;
  send = 0;
  /** The filter's state. It is the path that moves this on, by the time that the stretch is next opened. */
  band = 0;
  low = 0;

  constructor(
    readonly voice: number,
    readonly registers: VoiceRegisters,
  ) {}
}

/** The global registers, and the master gain in use before the block's first frame. */
export type MixSettings = Record<ReverbRegisterName | "master" | "gain", number>;

export interface SignalPath {
  /** Comes before a stretch is filled. Gives the buffer for its samples. */
  open(stretch: Stretch): Int16Array;
  /** Adds the stretch just opened to the mix. */
  play(stretch: Stretch): void;
  /** Turns the mix into interleaved frames, as many as `out` holds, and empties it for the next block. */
  endBlock(settings: MixSettings, out: Int16Array): void;
}
