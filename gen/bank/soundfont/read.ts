/** Reads SF2 and SF3 files. */
import {
  type BasicInstrumentZone,
  type BasicPresetZone,
  type BasicSample,
  BasicSoundBank,
  type BasicZone,
  SoundBankLoader,
  SpessaLog,
} from "spessasynth_core";
import { InputError } from "../../spec/errors.ts";
import {
  DRUM_BANK,
  type Instruments,
  type Loop,
  type Preset,
  type Range,
  type Sample,
  type Zone,
} from "../instruments.ts";
import { Omissions } from "../omissions.ts";
import { articulationOf, type Depths, defaultGenerators, GENERATOR, INSTRUMENT_ONLY } from "./generators.ts";
import { DEFAULT_MODULATORS, effectsOf, type Modulator, overridden } from "./modulators.ts";
import { checkStructure } from "./structure.ts";

const MOST_ZONES = 100_000;
const MOST_FRAMES = 2 ** 28;
const MOST_MODULATORS = 64;
const IN_ROM = 0x8000;
const LOOP_MODE = { always: 1, untilRelease: 3 };
/** Banks are voiced for E-mu's chips, which apply this much of a zone's attenuation. */
const ATTENUATION_HEARD = 0.4;
const NO_DEPTHS: Depths = {
  wheelToLfoPitch: 0,
  wheelToVibrato: 0,
  wheelToCutoff: 0,
  pressureToLfoPitch: 0,
  pressureToVibrato: 0,
  bend: 0,
  pan: 0,
  reverb: 0,
};

/** A zone and the global zone that it inherits from, which comes first. */
type Level = readonly [BasicZone, BasicZone];

function rangeOf(levels: Level[], kind: "keyRange" | "velRange"): Range {
  const ranges = levels.map(([global, own]) => (own[kind].min >= 0 ? own : global)[kind]);
  return [Math.max(0, ...ranges.map(({ min }) => min)), Math.min(127, ...ranges.map(({ max }) => max))];
}

function generatorsOf(instrument: Level, preset: Level): number[] {
  const settings = (level: Level): Map<number, number> =>
    new Map(level.flatMap((zone) => zone.generators.map(({ type, value }) => [type, value] as const)));
  const values = defaultGenerators();
  for (const [generator, value] of settings(instrument)) values[generator] = value;
  for (const [generator, value] of settings(preset)) if (!INSTRUMENT_ONLY.has(generator)) values[generator] += value;
  values[GENERATOR.attenuation] *= ATTENUATION_HEARD;
  return values;
}

function modulatorsOf(owner: Pick<BasicZone, "modulators">): Modulator[] {
  return owner.modulators.slice(0, MOST_MODULATORS).map((each) => ({
    source: each.primarySource.toSourceEnum(),
    scaler: each.secondarySource.toSourceEnum(),
    destination: each.destination,
    amount: each.transformAmount,
    absolute: each.transformType === 2,
  }));
}

function decode(sample: BasicSample, file: string): Int16Array {
  if (!sample.isCompressed) {
    const bytes = sample.getRawData(false);
    return new Int16Array(bytes.buffer, bytes.byteOffset, bytes.length >> 1);
  }
  // The parser answers undecodable audio with `loopEnd` frames of silence. With none, the failure shows.
  const { loopEnd } = sample;
  sample.loopEnd = 0;
  const audio = sample.getAudioData();
  sample.loopEnd = loopEnd;
  if (audio.length === 0) {
    throw new InputError(
      `${file}: the SoundFont is damaged: sample ${JSON.stringify(sample.name)} is not Vorbis audio`,
    );
  }
  const pcm = new Int16Array(audio.length);
  for (let at = 0; at < pcm.length; at++) pcm[at] = Math.round(32768 * audio[at]);
  // Lets go of the decoded floats.
  sample.setAudioData(new Float32Array(0), sample.sampleRate);
  return pcm;
}

function extentOf(values: number[], source: BasicSample, sample: Sample): Pick<Zone, "start" | "end" | "loop"> {
  const offset = (fine: number, coarse: number): number => values[fine] + 32768 * values[coarse];
  const mode = values[GENERATOR.sampleModes] & 3;
  const loop: Loop = {
    start: source.loopStart + offset(GENERATOR.loopStart, GENERATOR.loopStartCoarse),
    end: source.loopEnd + offset(GENERATOR.loopEnd, GENERATOR.loopEndCoarse),
    untilRelease: mode === LOOP_MODE.untilRelease,
  };
  return {
    start: offset(GENERATOR.start, GENERATOR.startCoarse),
    end: sample.pcm.length + offset(GENERATOR.end, GENERATOR.endCoarse),
    loop: mode & LOOP_MODE.always ? loop : undefined,
  };
}

class Converter {
  readonly omissions = new Omissions();
  readonly #samples = new Map<BasicSample, Sample>();
  readonly #defaults: readonly Modulator[];
  #frames = 0;

  constructor(
    private readonly font: BasicSoundBank,
    private readonly file: string,
  ) {
    const own = font.customDefaultModulators;
    this.#defaults = own ? modulatorsOf({ modulators: font.defaultModulators }) : DEFAULT_MODULATORS;
  }

  presets(): Preset[] {
    const pairs = this.font.presets
      .flatMap(({ zones }) => zones)
      .reduce((sum, zone) => sum + zone.instrument.zones.length, 0);
    if (pairs > 20 * MOST_ZONES) throw this.#tooMany();
    const presets = this.font.presets.flatMap(({ name, program, bankMSB, bankLSB, isGMGSDrum, zones }) => {
      const report = (what: string): void => this.omissions.add(what, name);
      if (bankLSB !== 0 || program > 127 || (isGMGSDrum && bankMSB !== 0)) {
        report("a preset whose bank or program number is out of reach");
        return [];
      }
      const converted = zones.flatMap((outer) =>
        outer.instrument.zones.flatMap((inner) => this.#zone(outer, inner, report)),
      );
      return [{ name, program, bank: isGMGSDrum ? DRUM_BANK : bankMSB, zones: converted }];
    });
    if (presets.reduce((sum, { zones }) => sum + zones.length, 0) > MOST_ZONES) throw this.#tooMany();
    // Within one file, the first of two presets with the same numbers is the one that counts.
    return presets.reverse();
  }

  #tooMany(): InputError {
    return new InputError(`${this.file}: the SoundFont has more than ${MOST_ZONES} zones; remove some presets`);
  }

  #zone(outer: BasicPresetZone, inner: BasicInstrumentZone, report: (what: string) => void): Zone[] {
    const preset: Level = [outer.parentPreset.globalZone, outer];
    const instrument: Level = [outer.instrument.globalZone, inner];
    const [keys, velocities] = [rangeOf([preset, instrument], "keyRange"), rangeOf([preset, instrument], "velRange")];
    if (keys[0] > keys[1] || velocities[0] > velocities[1]) return [];
    const source = inner.sample;
    if (source.sampleType & IN_ROM || source.sampleRate <= 0) {
      report(source.sampleRate > 0 ? "a sample in a sound card's ROM" : "a sample with no sample rate");
      return [];
    }
    if ([...preset, ...instrument].some(({ modulators }) => modulators.length > MOST_MODULATORS)) {
      report(`more than ${MOST_MODULATORS} modulators in one zone`);
    }
    const values = generatorsOf(instrument, preset);
    if (values[GENERATOR.chorus] > 0) report("chorus");
    const modulators = [
      ...overridden(this.#defaults, ...instrument.map(modulatorsOf)),
      ...overridden(...preset.map(modulatorsOf)),
    ];
    const sample = this.#sample(source);
    const articulation = this.#articulation(values, modulators, source, report);
    const exclusiveClass = values[GENERATOR.exclusiveClass];
    return [{ sample, keys, velocities, exclusiveClass, articulation, ...extentOf(values, source, sample) }];
  }

  #articulation(
    values: number[],
    modulators: Modulator[],
    source: BasicSample,
    report: (what: string) => void,
  ): Zone["articulation"] {
    const effects = effectsOf(modulators, report);
    const setOr = (generator: number, otherwise: number): number =>
      values[generator] >= 0 ? Math.min(127, values[generator]) : otherwise;
    const rootKey = setOr(GENERATOR.rootKey, source.originalKey) - source.pitchCorrection / 100;
    const modulate = (key: number, velocity: number): [number[], Depths] => {
      const [modulated, depths] = [values.slice(), { ...NO_DEPTHS }];
      for (const effect of effects) effect(modulated, depths, key, velocity);
      return [modulated, depths];
    };
    const [, depths] = modulate(60, 127);
    if (depths.pressureToVibrato !== depths.wheelToVibrato || depths.pressureToLfoPitch !== depths.wheelToLfoPitch) {
      report("channel pressure that differs from the modulation wheel");
    }
    return (playedKey, velocity) => {
      const key = setOr(GENERATOR.key, playedKey);
      return articulationOf(...modulate(key, setOr(GENERATOR.velocity, velocity)), key, rootKey);
    };
  }

  #sample(source: BasicSample): Sample {
    const known = this.#samples.get(source);
    if (known) return known;
    const sample = { name: source.name, rate: source.sampleRate, pcm: decode(source, this.file) };
    this.#frames += sample.pcm.length;
    if (this.#frames > MOST_FRAMES) {
      throw new InputError(
        `${this.file}: the SoundFont has more than ${MOST_FRAMES} frames of audio; remove some presets`,
      );
    }
    this.#samples.set(source, sample);
    return sample;
  }
}

function parse(bytes: Uint8Array, name: string): BasicSoundBank {
  const whole = bytes.byteLength === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
  SpessaLog.setLogLevel(false, false, false);
  try {
    return SoundBankLoader.fromArrayBuffer(whole.buffer as ArrayBuffer);
  } catch (error) {
    const cause = String(error instanceof Error ? error.message : error).replace(/[\p{C}\s]+/gu, " ");
    throw new InputError(`${name}: the SoundFont is damaged: ${cause}`);
  }
}

/** `name` starts each error message. */
export async function readSoundFont(bytes: Uint8Array, name: string): Promise<Instruments> {
  const { deep } = checkStructure(bytes, name);
  await BasicSoundBank.isSF3DecoderReady;
  const converter = new Converter(parse(bytes, name), name);
  const presets = converter.presets();
  return {
    presets,
    notHonoured: [...converter.omissions.lines(), ...(deep ? ["the low byte of 24-bit samples"] : [])],
  };
}
