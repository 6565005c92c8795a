/** Writes SoundFonts for tests, straight from the specification. */

export interface FontZone {
  /** By generator number. A zone without `target` is the global one. */
  generators?: Record<number, number>;
  modulators?: [source: number, destination: number, amount: number, scaler?: number][];
  /** The index of its instrument or sample. */
  target?: number;
}

export interface FontSample {
  /** Bytes are taken for Ogg Vorbis. */
  audio: Int16Array | Uint8Array;
  loop?: [start: number, end: number];
  rate?: number;
  rootKey?: number;
  correction?: number;
}

export interface Font {
  samples: FontSample[];
  instruments: FontZone[][];
  presets: { bank?: number; program?: number; zones: FontZone[] }[];
}

export const KEY_RANGE = 43;
export const VELOCITY_RANGE = 44;

export function range(least: number, most: number): number {
  return least + 256 * most;
}

const words = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const longs = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
const name = (text: string) => Buffer.from(text.padEnd(20, "\0"), "latin1");

function chunk(id: string, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.from(id), longs(body.length), body]);
}

const list = (id: string, ...parts: Uint8Array[]) => chunk("LIST", Buffer.from(id), ...parts);

function zoneTables(prefix: string, zones: FontZone[], targetGenerator: number): Buffer[] {
  const [bags, modulators, generators]: Buffer[][] = [[], [], []];
  for (const zone of [...zones, {}]) {
    bags.push(words(generators.length, modulators.length));
    const settings = Object.entries(zone.generators ?? {}).map(([number, value]) => [Number(number), value]);
    const rangesFirst = ([number]: number[]) => (number === KEY_RANGE || number === VELOCITY_RANGE ? 0 : 1);
    for (const setting of settings.sort((a, b) => rangesFirst(a) - rangesFirst(b))) generators.push(words(...setting));
    if (zone.target !== undefined) generators.push(words(targetGenerator, zone.target));
    for (const [source, destination, amount, scaler = 0] of zone.modulators ?? []) {
      modulators.push(words(source, destination, amount, scaler, 0));
    }
  }
  return [
    chunk(`${prefix}bag`, ...bags),
    chunk(`${prefix}mod`, ...modulators, Buffer.alloc(10)),
    chunk(`${prefix}gen`, ...generators, Buffer.alloc(4)),
  ];
}

function sampleTables(samples: FontSample[]): { audio: Buffer[]; headers: Buffer[] } {
  const audio: Buffer[] = [];
  const headers = samples.map((sample, index) => {
    const { loop = [0, 0], rate = 44100, rootKey = 60, correction = 0 } = sample;
    const vorbis = sample.audio instanceof Uint8Array;
    const start = Buffer.concat(audio).length / (vorbis ? 1 : 2);
    const loopBase = vorbis ? 0 : start;
    audio.push(Buffer.from(sample.audio.buffer, sample.audio.byteOffset, sample.audio.byteLength));
    if (!vorbis) audio.push(Buffer.alloc(92));
    return Buffer.concat([
      name(`sample ${index}`),
      longs(start, start + sample.audio.length, loopBase + loop[0], loopBase + loop[1], rate),
      Uint8Array.of(rootKey, correction),
      words(0, vorbis ? 0x11 : 1),
    ]);
  });
  return { audio, headers: [...headers, Buffer.alloc(46)] };
}

export function soundFontFile({ samples, instruments, presets }: Font): Buffer {
  const { audio, headers } = sampleTables(samples);
  const version = samples.some((sample) => sample.audio instanceof Uint8Array) ? 3 : 2;
  const zonesBefore = (owners: FontZone[][], index: number) => owners.slice(0, index).flat().length;
  const presetZones = presets.map(({ zones }) => zones);
  const presetHeaders = [...presets, { bank: 0, program: 0 }].map(({ bank = 0, program = 0 }, index) =>
    Buffer.concat([name(`preset ${index}`), words(program, bank, zonesBefore(presetZones, index)), longs(0, 0, 0)]),
  );
  const instrumentHeaders = [...instruments, []].map((_, index) =>
    Buffer.concat([name(`instrument ${index}`), words(zonesBefore(instruments, index))]),
  );
  return chunk(
    "RIFF",
    Buffer.from("sfbk"),
    list(
      "INFO",
      chunk("ifil", words(version, 1)),
      chunk("isng", Buffer.from("EMU8000\0")),
      chunk("INAM", name("test")),
    ),
    list("sdta", chunk("smpl", ...audio)),
    list(
      "pdta",
      chunk("phdr", ...presetHeaders),
      ...zoneTables("p", presetZones.flat(), 41),
      chunk("inst", ...instrumentHeaders),
      ...zoneTables("i", instruments.flat(), 53),
      chunk("shdr", ...headers),
    ),
  );
}
