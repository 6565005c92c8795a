/** The config of the half-wave oscillator, the plucked string and the reverb. */
import { z } from "zod";
import { InputError } from "./errors.ts";
import { floatFormat } from "./float-format.ts";
import { BUILT_IN_WAVES, harmonicsOfCycle, LONGEST_CYCLE, MOST_POINTS, type Wave } from "./wave-tables.ts";

export const MOST_WAVES = 16;

const amplitude = z.number().min(-1e12).max(1e12);
const WAVE_FORMS = `${BUILT_IN_WAVES.join(", ")}, or an object with one of harmonics, cycle and wav`;

/** Loading a config file turns `wav`, a path, into `cycle`. */
const customWave = z.strictObject(
  {
    harmonics: z.array(amplitude).min(1).max(MOST_POINTS).optional(),
    cycle: z.array(amplitude).min(4).max(LONGEST_CYCLE).optional(),
    wav: z.string().optional(),
  },
  { error: `expected ${WAVE_FORMS}` },
);
const givenWave = z.union([z.enum(BUILT_IN_WAVES), customWave]);

function resolveWave(wave: z.output<typeof givenWave>, points: number): Wave {
  if (typeof wave === "string") return wave;
  const { harmonics, cycle } = wave;
  if (Object.keys(wave).length !== 1) throw new InputError(`expected ${WAVE_FORMS}`);
  if (cycle) return { harmonics: harmonicsOfCycle(cycle, points) };
  if (!harmonics) throw new InputError("only a config file can name a WAV file; here, give its samples as cycle");
  if (harmonics.length > points) throw new InputError(`${points} points hold at most ${points} harmonics`);
  if (harmonics.every((value) => Math.abs(value) < 1e-12)) throw new InputError("every harmonic is 0");
  return { harmonics };
}

export const halfWaveOptions = z
  .strictObject({
    points: z.literal([4, 8, 16, 32, 64, 128, MOST_POINTS]).default(32),
    bits: z.int().min(4).max(14).default(14),
    waves: z
      .array(givenWave)
      .min(1)
      .max(MOST_WAVES)
      .default([...BUILT_IN_WAVES]),
  })
  .transform(({ points, bits, waves }, context) => ({
    points,
    bits,
    waves: waves.map((wave, i): Wave => {
      try {
        return resolveWave(wave, points);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        context.addIssue({ code: "custom", path: ["waves", i], message: error.message });
        return z.NEVER;
      }
    }),
  }));

export const stringOptions = floatFormat.extend({
  /** Voices 0 to count - 1 have a delay line. */
  count: z.int().min(1).max(256).default(8),
  length: z.literal([64, 128, 256, 512, 1024, 2048, 4096]).default(1024),
  errorFeedback: z.boolean().default(true),
  noise: z.boolean().default(false),
});

/** The room after reset. */
export const reverbOptions = z.strictObject({
  seconds: z.number().min(0.3).max(5).default(1.2),
  damping: z.int().min(0).max(15).default(3),
  level: z.int().min(0).max(255).default(80),
});

export type HalfWaveOptions = z.output<typeof halfWaveOptions>;
export type StringOptions = z.output<typeof stringOptions>;
export type ReverbOptions = z.output<typeof reverbOptions>;
