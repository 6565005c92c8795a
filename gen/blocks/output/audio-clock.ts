/** The DAC on a clock of its own. The ring buffer stays on the chip's clock, and two frames at a time cross over. */
import { allOf, asyncFifo, type Builder, bit, component, pack, unpack, unsigned, type Value } from "../../hdl/index.ts";
import type { Config } from "../../spec/config.ts";
import { gated } from "../common/arithmetic.ts";
import { configProps } from "../common/slot.ts";
import { dacPins } from "./dac.ts";
import { DAC_TEXTS } from "./pins.ts";
import { SAMPLE } from "./ring.ts";

const FRAME = unsigned(2 * SAMPLE.width);
/** A frame lasts 128 clocks or more, and crosses in a few. */
const CROSSING_FRAMES = 2;

const audioDac = component("audio_dac", configProps, ({ config }, m: Builder<"valid" | "frame">) => {
  m.describe(`The DAC pins, on the audio clock. They start when the first frame is on offer, and from then on take one
    every ${config.clocksPerFrame} clocks. If none is on offer then, that frame is silence.`);
  const valid = m.input("valid", bit, "A frame is on offer, until ready.");
  const offered = m.input("frame", FRAME, "With valid: the left sample in the low half, and the right in the high.");

  const running = m.reg("running", bit, { reset: 0 });
  running.when(valid, 1);
  const playing = m.reg("playing", FRAME, { reset: 0 });
  const { sampleStrobe, pins } = dacPins(m, config, running, unpack(playing, { left: SAMPLE, right: SAMPLE }));
  playing.when(sampleStrobe, gated(valid, offered));

  return {
    ready: m.output(
      "ready",
      sampleStrobe,
      "High for one clock in each frame: takes the one on offer, if there is one.",
    ),
    pins: Object.fromEntries(Object.entries(pins).map(([name, pin]) => [name, m.output(name, pin, DAC_TEXTS[name])])),
  };
});

export interface RingOutput {
  /** The ring has filled once since reset. */
  started: Value;
  hasFrame: Value;
  /** From the third clock after a pop. */
  frame: Record<"left" | "right", Value>;
}

/** An event of the audio clock, as one clock of the chip's. No reset touches the toggle, so none looks like an event. */
function pulseFromAudio(m: Builder, name: string, event: Value): Value {
  const toggle = m.within(m.domain("audio"), () => m.reg(`${name}_toggle`, bit, { initial: 0 }));
  toggle.when(event, toggle.not());
  const seen = m.synchronize(`${name}_seen`, toggle, { initial: 0 });
  return m.wire(name, seen.xor(m.reg(`${name}_before`, seen, { initial: 0 })));
}

/** Gives the ring's `pop`, and the DAC's ports. `dac_frame` and `dac_underflow` are on the chip's clock. */
export function dacOnAudioClock(
  m: Builder,
  config: Config,
  ring: RingOutput,
): { pop: Value; pins: Record<string, Value> } {
  const audio = m.domain("audio");
  const [fetching, offering] = [m.reg("fetching", bit, { reset: 0 }), m.reg("offering", bit, { reset: 0 })];
  const fifo = m.instance(
    "frames",
    asyncFifo,
    { shape: FRAME, depth: CROSSING_FRAMES },
    { write: m.domain(), read: audio, in_valid: offering, in_data: pack(ring.frame) },
  );
  const pop = m.wire("pop", allOf(ring.started, ring.hasFrame, fetching.not()));
  const handed = m.wire("handed", offering.and(fifo.in_ready));
  fetching.when(pop, 1).elseWhen(handed, 0);
  const fetched = m.reg("fetched", m.reg("popped", pop, { reset: 0 }), { reset: 0 });
  offering.when(fetched, 1).elseWhen(handed, 0);

  m.comment("The chip's reset stops the DAC too, so that it starts again on a full ring, with no underflow.");
  const dac = m.within(audio, () => {
    const stopped = m.wire("stopped", audio.rst.or(m.synchronize("started_seen", ring.started, { initial: 0 }).not()));
    return m.instance("player", audioDac, { config }, { rst: stopped, valid: fifo.out_valid, frame: fifo.out_data });
  });
  m.connect("frames", { out_ready: dac.ready });
  m.unused(fifo.in_level, fifo.out_level);

  const played = pulseFromAudio(m, "played", dac.ready.and(fifo.out_valid));
  const missed = pulseFromAudio(m, "missed", allOf(dac.ready, fifo.out_valid.not(), audio.rst.not()));
  return { pop, pins: { dac_frame: played.and(ring.started), dac_underflow: missed.and(ring.started), ...dac.pins } };
}
