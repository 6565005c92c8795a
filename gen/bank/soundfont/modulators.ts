/** SoundFont modulators. Those of key and velocity become curves, and some of controllers become depths. */
import { clamp, through } from "../numbers.ts";
import { type Depths, GENERATOR, GENERATOR_COUNT, INSTRUMENT_ONLY } from "./generators.ts";

export interface Modulator {
  /** Two sources, as the file codes them. Their product scales the amount. */
  readonly source: number;
  readonly scaler: number;
  readonly destination: number;
  readonly amount: number;
  readonly absolute?: boolean;
}

const CC = 0x80;
const INPUT = { none: 0, velocity: 2, key: 3, pressure: 13, bend: 14, bendRange: 16 };
const [WHEEL, VOLUME, BALANCE, PAN, EXPRESSION, REVERB] = [1, 7, 8, 10, 11, 91].map((number) => CC | number);
const SOUND_CONTROLLERS = through(CC | 70, CC | 79);
const [NEGATIVE, BIPOLAR, CONCAVE] = [0x100, 0x200, 0x400];

function simple(source: number, destination: number, amount: number): Modulator {
  return { source, scaler: INPUT.none, destination, amount };
}

/** These two are the controller's own volume curve. */
const VOLUME_MODULATORS = [VOLUME, EXPRESSION].map((input) =>
  simple(input | NEGATIVE | CONCAVE, GENERATOR.attenuation, 960),
);

/** As in FluidSynth, velocity does not lower the cutoff unless the bank says so. */
export const DEFAULT_MODULATORS: readonly Modulator[] = [
  simple(INPUT.velocity | NEGATIVE | CONCAVE, GENERATOR.attenuation, 960),
  simple(INPUT.pressure, GENERATOR.vibratoToPitch, 50),
  simple(WHEEL, GENERATOR.vibratoToPitch, 50),
  simple(PAN | BIPOLAR, GENERATOR.pan, 500),
  simple(REVERB, GENERATOR.reverb, 200),
  { source: INPUT.bend | BIPOLAR, scaler: INPUT.bendRange, destination: GENERATOR.fineTune, amount: 12700 },
  ...VOLUME_MODULATORS,
];

const DEPTH_ROUTES: [input: number, destination: number, depth: keyof Depths][] = [
  [WHEEL, GENERATOR.lfoToPitch, "wheelToLfoPitch"],
  [WHEEL, GENERATOR.vibratoToPitch, "wheelToVibrato"],
  [WHEEL, GENERATOR.cutoff, "wheelToCutoff"],
  [INPUT.pressure, GENERATOR.lfoToPitch, "pressureToLfoPitch"],
  [INPUT.pressure, GENERATOR.vibratoToPitch, "pressureToVibrato"],
  [INPUT.bend, GENERATOR.fineTune, "bend"],
  [PAN, GENERATOR.pan, "pan"],
  [REVERB, GENERATOR.reverb, "reverb"],
];

function inputOf(source: number): number {
  return source & 0xff;
}

function isOfNote(source: number): boolean {
  return [INPUT.none, INPUT.velocity, INPUT.key].includes(inputOf(source));
}

function sameRoute(a: Modulator, b: Modulator): boolean {
  return a.source === b.source && a.scaler === b.scaler && a.destination === b.destination;
}

/** A modulator takes the place of an earlier one on the same route. */
export function overridden(...levels: (readonly Modulator[])[]): Modulator[] {
  return [
    ...new Map(levels.flat().map((each) => [`${each.source} ${each.scaler} ${each.destination}`, each])).values(),
  ];
}

/** Where the controllers stand after a reset, but for those that stand at 0. */
const RESTING_VALUES = new Map<number, number>([
  [VOLUME, 100],
  [EXPRESSION, 127],
  [INPUT.bendRange, 2],
  ...[PAN, BALANCE, INPUT.bend, ...SOUND_CONTROLLERS].map((input) => [input, 64] as const),
]);

function concave(x: number): number {
  return clamp((-40 / 96) * Math.log10(1 - x), 0, 1);
}

/** A source's output, for an input of 0 to 127. */
function shaped(source: number, value: number): number {
  if (inputOf(source) === INPUT.none) return 1;
  const bipolar = (source & BIPOLAR) !== 0;
  const rising = bipolar ? Math.max(-1, (value - 64) / 63) : value / 127;
  const x = source & NEGATIVE ? (bipolar ? 0 : 1) - rising : rising;
  const shape = source >> 10;
  if (shape === 1) return Math.sign(x) * concave(Math.abs(x));
  if (shape === 2) return Math.sign(x) * (1 - concave(1 - Math.abs(x)));
  if (shape === 3) return bipolar ? Math.sign(x) || 1 : Math.round(x);
  return x;
}

function nameOf(source: number): string {
  const input = inputOf(source);
  const names = { 2: "velocity", 3: "key", 10: "key pressure", 13: "channel pressure", 14: "bend", 16: "bend range" };
  return input & CC ? `controller ${input - CC}` : (names[input as keyof typeof names] ?? `source ${input}`);
}

function describe({ source, scaler, destination }: Modulator): string {
  const sources = [source, scaler].filter((each) => inputOf(each) !== INPUT.none).map(nameOf);
  return `the modulator from ${sources.join(" times ")} to generator ${destination}`;
}

/** Adds one modulator's effect on a note. */
export type Effect = (values: number[], depths: Depths, key: number, velocity: number) => void;

/** A source's output at a note, with every controller at rest. */
function atRest(source: number): (key: number, velocity: number) => number {
  const input = inputOf(source);
  if (input === INPUT.velocity) return (_key, velocity) => shaped(source, velocity);
  if (input === INPUT.key) return (key) => shaped(source, key);
  const output = shaped(source, RESTING_VALUES.get(input) ?? 0);
  return () => output;
}

function restingEffect({ source, scaler, destination, amount, absolute }: Modulator): Effect {
  const [first, second] = [atRest(source), atRest(scaler)];
  return (values, _depths, key, velocity) => {
    const output = amount * first(key, velocity) * second(key, velocity);
    values[destination] += absolute ? Math.abs(output) : output;
  };
}

/** A straight line from the controller's rest to its top. The controller itself multiplies the bend by its range. */
function depthEffect({ source, scaler, destination, amount }: Modulator, depth: keyof Depths): Effect {
  const [rest, top] = [atRest(source)(0, 0), shaped(source, 127)];
  const second = atRest(depth === "bend" ? INPUT.none : scaler);
  return (values, depths, key, velocity) => {
    const scale = amount * second(key, velocity);
    values[destination] += scale * rest;
    depths[depth] += scale * (top - rest);
  };
}

function effectOf(modulator: Modulator, report: (what: string) => void): Effect[] {
  const { source, scaler, destination } = modulator;
  if (VOLUME_MODULATORS.some((each) => sameRoute(each, modulator))) {
    if (modulator.amount !== 960) report(`a new amount for ${describe(modulator)}`);
    return [];
  }
  if (modulator.amount === 0 || (inputOf(source) === INPUT.none && inputOf(scaler) === INPUT.none)) return [];
  if (destination === GENERATOR.chorus) {
    report("chorus");
    return [];
  }
  if (destination >= GENERATOR_COUNT || destination < 0 || INSTRUMENT_ONLY.has(destination)) {
    report(describe(modulator));
    return [];
  }
  if (isOfNote(source) && isOfNote(scaler)) {
    const both = inputOf(source) + inputOf(scaler) === INPUT.velocity + INPUT.key;
    if (both) report(`the product in ${describe(modulator)}`);
    return [restingEffect(modulator)];
  }
  const depth = DEPTH_ROUTES.find(([input, to]) => input === inputOf(source) && to === destination)?.[2];
  if (depth && (depth === "bend" ? scaler === INPUT.bendRange : isOfNote(scaler))) {
    if (source >> 10 !== 0 || modulator.absolute) report(`the curve of ${describe(modulator)}`);
    return [depthEffect(modulator, depth)];
  }
  report(describe(modulator));
  return [restingEffect(modulator)];
}

/** `report` hears what the controller cannot follow. Such a modulator acts as it would after a reset. */
export function effectsOf(modulators: readonly Modulator[], report: (what: string) => void): Effect[] {
  return modulators.flatMap((modulator) => effectOf(modulator, report));
}
