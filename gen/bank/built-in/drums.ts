/** The drum kit: six sounds, retuned and shortened to cover General MIDI's keys. */
import { Random } from "../../spec/random.ts";
import { DRUM_BANK, type Preset, plainArticulation, type Sample, type Zone } from "../instruments.ts";
import { sampleOf } from "./waves.ts";

const RATE = 32000;

function drumSamples() {
  const random = new Random(1);
  const noise = (): number => 2 * random.float() - 1;
  const tone = (hertz: number, t: number): number => Math.sin(2 * Math.PI * hertz * t);
  /** A skin's pitch starts high and settles. */
  const skin = (hertz: number, t: number): number => tone(hertz, t + 0.03 * (1 - Math.exp(-t / 0.025)));
  const hit = (name: string, seconds: number, valueAt: (t: number) => number): Sample =>
    sampleOf(name, RATE, seconds * RATE, (frame) => valueAt(frame / RATE) * (1 - frame / RATE / seconds) ** 3);
  let lastNoise = 0;
  const hiss = (): number => {
    const before = lastNoise;
    lastNoise = noise();
    return lastNoise - before;
  };
  return {
    kick: hit("Kick", 0.3, (t) => skin(52, t) + 0.3 * noise() * Math.exp(-t / 0.004)),
    snare: hit("Snare", 0.25, (t) => skin(185, t) * Math.exp(-t / 0.04) + 0.8 * noise()),
    tom: hit("Tom", 0.4, (t) => skin(110, t) + 0.25 * tone(175, t) + 0.2 * noise() * Math.exp(-t / 0.01)),
    metal: hit("Metal", 1.25, (t) => hiss() + 0.2 * (tone(3170, t) + tone(4430, t) + tone(6210, t) + tone(8290, t))),
    bell: hit("Bell", 0.5, (t) => tone(562, t) + 0.8 * tone(845, t) + 0.3 * tone(2310, t)),
    wood: hit("Wood", 0.0625, (t) => tone(1050, t) + 0.3 * tone(2630, t)),
  };
}

type Sound = keyof ReturnType<typeof drumSamples>;

/** For each sound, its keys: the retuning in semitones, and the seconds to fade in if shorter than the sample. */
const KIT: Record<Sound, Record<number, readonly [semitones: number, fade?: number]>> = {
  kick: { 35: [-2], 36: [0] },
  snare: { 27: [12, 0.2], 28: [7, 0.2], 29: [-7], 30: [-4], 38: [0], 39: [5, 0.4], 40: [2], 73: [9, 0.3], 74: [7] },
  tom: {
    41: [-6],
    43: [-3],
    45: [0],
    47: [3],
    48: [6],
    50: [9],
    60: [22],
    61: [17],
    62: [18, 0.3],
    63: [14],
    64: [10],
    65: [16],
    66: [11],
    78: [26],
    79: [19],
    86: [-8, 0.5],
    87: [-8],
  },
  metal: {
    42: [3, 0.25],
    44: [1, 0.35],
    46: [3, 1.5],
    49: [-3],
    51: [-1, 3],
    52: [-8],
    54: [5, 0.6],
    55: [2],
    57: [-5],
    58: [-12],
    59: [-2, 3],
    69: [4, 0.3],
    70: [6, 0.2],
    82: [5, 0.3],
    83: [4, 1],
    84: [7],
  },
  bell: { 34: [19], 53: [14], 56: [0, 0.8], 67: [9], 68: [4], 71: [24, 0.5], 72: [21], 80: [31, 0.3], 81: [31] },
  wood: { 31: [10], 32: [5], 33: [2], 37: [-5], 75: [14], 76: [0], 77: [-4], 85: [8] },
};

/** Keys that cut one another off, as a closed hi-hat does an open one. */
const EXCLUSIVE = [
  [42, 44, 46],
  [71, 72],
  [73, 74],
  [78, 79],
  [80, 81],
  [86, 87],
];
const QUIETER: Partial<Record<Sound, number>> = { metal: 6, bell: 8, wood: 4 };

export function drumKit(): Preset {
  const samples = drumSamples();
  const zones = (Object.keys(KIT) as Sound[]).flatMap((sound) =>
    Object.entries(KIT[sound]).map(([name, [semitones, fade]]): Zone => {
      const key = Number(name);
      return {
        sample: samples[sound],
        keys: [key, key],
        exclusiveClass: EXCLUSIVE.findIndex((keys) => keys.includes(key)) + 1,
        articulation: (_, velocity) => {
          const plain = plainArticulation(key + semitones, velocity, key);
          return {
            ...plain,
            attenuation: plain.attenuation + (QUIETER[sound] ?? 0),
            pan: sound === "kick" || sound === "snare" ? 0 : ((key % 5) - 2) / 5,
            // A drum rings on when its key is let go.
            volumeEnvelope: { ...plain.volumeEnvelope, decay: fade ?? 0, sustain: fade ? 1 : 0, release: fade ?? 20 },
          };
        },
      };
    }),
  );
  return { name: "Drums", bank: DRUM_BANK, program: 0, zones };
}
