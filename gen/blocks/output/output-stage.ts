import { allOf, bit, component, unsigned, type Value } from "../../hdl/index.ts";
import { configProps } from "../common/slot.ts";
import { dacOnAudioClock } from "./audio-clock.ts";
import { dacPins } from "./dac.ts";
import { DAC_TEXTS } from "./pins.ts";
import { PUSHED_TEXTS, ringBuffer, SAMPLE } from "./ring.ts";

export const FILL = unsigned(8);

export const outputStage = component("output_stage", configProps, ({ config }, m) => {
  m.describe(`The ring buffer, and the DAC pins that empty it at the sample rate. The pins start once the ring has first
    filled. From then on, they take one frame every ${config.clocksPerFrame} clocks${config.audioClock ? " of audio_clk" : ""}. If the ring is empty then,
    that is an underflow, and the frame is silence.`);
  const push = m.input("push", bit, "High for one clock: stores left and right.");
  const frame = {
    left: m.input("left", SAMPLE, PUSHED_TEXTS.left),
    right: m.input("right", SAMPLE, PUSHED_TEXTS.right),
  };
  const ring = m.instance("ring", ringBuffer, { frames: config.ringFrames }, { push, in: frame });

  const started = m.reg("started", bit, { reset: 0 });
  started.when(ring.full, 1);
  let pins: Record<string, Value>;
  if (config.audioClock) {
    const dac = dacOnAudioClock(m, config, { started, hasFrame: ring.fill.any(), frame: ring.frame });
    m.connect("ring", { pop: dac.pop });
    m.unused(ring.popped, ring.missed);
    pins = dac.pins;
  } else {
    const dac = dacPins(m, config, started, ring.frame);
    m.connect("ring", { pop: dac.sampleStrobe });
    pins = { dac_frame: ring.popped, dac_underflow: ring.missed, ...dac.pins };
  }

  return {
    room: m.output("room", ring.full.not(), "The ring is not full. Up to date from the second clock after push."),
    fill: m.output("fill", ring.fill.extend(FILL.width), "The frames in the ring. Always valid."),
    ringLow: m.output(
      "ring_low",
      allOf(started, ring.fill.high(2).eq(0)),
      "High while the DAC runs and the ring is under half full.",
    ),
    /** The chip's DAC ports, by name. */
    pins: Object.fromEntries(Object.entries(pins).map(([name, pin]) => [name, m.output(name, pin, DAC_TEXTS[name])])),
  };
});
