import type { Config } from "./config.ts";
import { number, type Register } from "./register-types.ts";
import { DAMPING_BITS, DECAY_BITS, LEVEL_BITS, reverbSettings } from "./reverb.ts";
import { reverbOptions } from "./synthesis-options.ts";
import { STRING_PERIOD_BITS } from "./tuning.ts";

const hasString = (config: Config): boolean => config.string !== false;
const hasReverb = (config: Config): boolean => config.reverb !== false;

/** Voice registers of the half-wave oscillator and the plucked string: indexes 20 to 31. */
export const SYNTHESIS_REGISTERS = {
  wave: {
    index: 20,
    access: "write",
    about: "The half-wave oscillator's table.",
    when: (config) => config.halfWave !== false && config.halfWave.waves.length > 1,
    fields: number(4, "Its place in the config's halfWave.waves. Higher values are the last one too."),
  },
  string_period: {
    index: 21,
    access: "write",
    about: "The string's pitch, as the sample rate over its frequency. NOTE sets it too.",
    when: hasString,
    fields: number(STRING_PERIOD_BITS, "256ths of a frame."),
  },
  string_decay: {
    index: 22,
    access: "write",
    about: "What the string keeps of its amplitude in each period.",
    when: hasString,
    fields: number(16, "65536 would be 1. Values above 65472 act as 65472."),
  },
  string_brightness: {
    index: 23,
    access: "write",
    about: "How long the string's overtones last.",
    when: hasString,
    fields: number(8, "0 is dull; at 255 they last almost as long as the fundamental."),
  },
  string_strength: {
    index: 24,
    access: "write",
    about: "How hard key-on plucks the string.",
    when: hasString,
    fields: number(8, "255 peaks at three quarters of full scale."),
  },
} as const satisfies Record<string, Register>;

const DEFAULT_ROOM = reverbSettings(reverbOptions.parse({}), 44100);

/** Global registers of the reverb: indexes 12 to 15. */
export const REVERB_REGISTERS = {
  reverb_decay: {
    index: 12,
    access: "write",
    about:
      "What the reverb keeps of its amplitude in each pass. Its reset value follows reverb.seconds and sampleRate.",
    reset: DEFAULT_ROOM.reverb_decay,
    when: hasReverb,
    fields: number(DECAY_BITS, "1024 would be 1."),
  },
  reverb_damping: {
    index: 13,
    access: "write",
    about: "How much sooner the reverb's treble dies. Its reset value is reverb.damping.",
    reset: DEFAULT_ROOM.reverb_damping,
    when: hasReverb,
    fields: number(DAMPING_BITS, "The low-pass's pole, in 16ths. 0 is no damping."),
  },
  reverb_level: {
    index: 14,
    access: "write",
    about: "How loud the reverb is in the mix. Its reset value is reverb.level.",
    reset: DEFAULT_ROOM.reverb_level,
    when: hasReverb,
    fields: number(LEVEL_BITS, "0 is silent."),
  },
} as const satisfies Record<string, Register>;
