/** A clip is a stretch of audio that is stored once, for all the zones that play it. */
import type { Loop, Sample, Zone } from "../instruments.ts";
import { clamp } from "../numbers.ts";

/** What a zone plays of its sample, within the sample's bounds. */
export interface Cut {
  readonly start: number;
  readonly end: number;
  readonly loop?: Loop;
}

export interface Clip {
  readonly name: string;
  readonly rate: number;
  readonly pcm: Int16Array;
  /** Counts frames of `pcm`. */
  readonly loop?: Loop;
  /** How many times lower its rate must be, at least, for its zones to stay within the chip's highest pitch. */
  readonly decimation: number;
}

export function joined(parts: readonly Int16Array[]): Int16Array {
  const whole = new Int16Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => {
    whole.set(part, at);
    return at + part.length;
  }, 0);
  return whole;
}

/** Nothing, if the zone has no audio. */
export function cutOf(zone: Zone, report: (what: string) => void): Cut | undefined {
  const { length } = zone.sample.pcm;
  const [start, end] = [clamp(zone.start ?? 0, 0, length), clamp(zone.end ?? length, 0, length)];
  if (start >= end) {
    report("a zone with no audio");
    return undefined;
  }
  if (!zone.loop) return { start, end };
  const loop = { ...zone.loop, start: clamp(zone.loop.start, 0, length), end: clamp(zone.loop.end, 0, length) };
  if (loop.start >= loop.end) {
    report("an empty loop");
    return { start, end };
  }
  if (loop.start !== zone.loop.start || loop.end !== zone.loop.end) report("the part of a loop outside its sample");
  return {
    start: start < loop.end ? start : loop.start,
    end: loop.untilRelease ? Math.max(end, loop.end) : loop.end,
    loop,
  };
}

function makeClip({ name, rate, pcm }: Sample, { start, end, loop }: Cut, decimation: number): Clip {
  const clip = { name, rate, decimation };
  if (!loop) return { ...clip, pcm: pcm.subarray(start, end) };
  // A voice cannot loop back to before its start, so a start within the loop gets the rest of that turn in front.
  const inside = start > loop.start;
  const audio = inside
    ? joined([pcm.subarray(start, loop.end), pcm.subarray(loop.start, end)])
    : pcm.subarray(start, end);
  const loopStart = (inside ? loop.end : loop.start) - start;
  return { ...clip, pcm: audio, loop: { ...loop, start: loopStart, end: loopStart + loop.end - loop.start } };
}

/** Hands out one clip for equal requests. */
export class ClipStore {
  readonly clips: Clip[] = [];
  frames = 0;
  readonly #known = new Map<Sample, Map<string, Clip>>();

  clipFor(sample: Sample, cut: Cut, decimation: number): Clip {
    const ofSample = this.#known.get(sample) ?? new Map<string, Clip>();
    this.#known.set(sample, ofSample);
    const id = [cut.start, cut.end, cut.loop?.start, cut.loop?.end, cut.loop?.untilRelease, decimation].join();
    const known = ofSample.get(id);
    if (known) return known;
    const clip = makeClip(sample, cut, decimation);
    ofSample.set(id, clip);
    this.clips.push(clip);
    this.frames += clip.pcm.length / decimation;
    return clip;
  }
}
