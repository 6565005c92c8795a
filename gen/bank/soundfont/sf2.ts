/**
 * The tables of an SF2 or SF3 file. spessasynth_core's reader is not used here: it needs the whole file in memory, and
 * gives up on all of it for one index that is out of range.
 */
import { InputError } from "../../spec/errors.ts";
import type { ByteSource } from "../../system/files.ts";
import { ABSOLUTE_VALUE, type Flaw, type Font, type FontZone, type Zoned } from "./font.ts";
import type { Modulator } from "./modulators.ts";
import { bodyOf, bytesOf, type Chunk, chunkNamed, chunksIn, nameIn } from "./riff.ts";
import { readSamples } from "./sf2-samples.ts";

const RECORD_BYTES = { phdr: 38, pbag: 4, pmod: 10, pgen: 4, inst: 22, ibag: 4, imod: 10, igen: 4, shdr: 46 };
const LARGEST_TABLE_BYTES = 2 ** 23;

type TableId = keyof typeof RECORD_BYTES;

/** The tables of one level, where its headers have their first zone, and the generator that names a zone's target. */
const PRESETS = { headers: "phdr", bags: "pbag", generators: "pgen", modulators: "pmod", at: 24, link: 41 } as const;
const INSTRUMENTS = {
  headers: "inst",
  bags: "ibag",
  generators: "igen",
  modulators: "imod",
  at: 20,
  link: 53,
} as const;

class Table {
  /** With the terminal record. */
  readonly length: number;

  /** Past 65,535 records, a second table of the same shape, in the xdta list, has the high words of the indexes. */
  constructor(
    readonly bytes: Buffer,
    private readonly recordBytes: number,
    private readonly high?: Buffer,
  ) {
    this.length = Math.floor(bytes.length / recordBytes);
  }

  record(index: number): Buffer {
    return this.bytes.subarray(index * this.recordBytes, (index + 1) * this.recordBytes);
  }

  /** All but the terminal one. */
  records(): Buffer[] {
    return Array.from({ length: Math.max(0, this.length - 1) }, (_, index) => this.record(index));
  }

  index(record: number, offset: number): number {
    const at = record * this.recordBytes + offset;
    return (
      this.bytes.readUInt16LE(at) + (this.high?.length === this.bytes.length ? this.high.readUInt16LE(at) << 16 : 0)
    );
  }
}

function modulatorIn(record: Buffer): Modulator {
  return {
    source: record.readUInt16LE(0),
    destination: record.readUInt16LE(2),
    amount: record.readInt16LE(4),
    scaler: record.readUInt16LE(6),
    absolute: record.readUInt16LE(8) === ABSOLUTE_VALUE,
  };
}

/**
 * For each record, the indexes from its own to the next record's, which must be below `limit`. A record whose stretch
 * is out of range, or overlaps an earlier one's, gets nothing.
 */
function stretchesOf(table: Table, offset: number, limit: number): ([from: number, to: number] | undefined)[] {
  let reached = 0;
  return Array.from({ length: Math.max(0, table.length - 1) }, (_, record) => {
    const [from, to] = [table.index(record, offset), table.index(record + 1, offset)];
    if (from < reached || to < from || to > limit) return undefined;
    reached = to;
    return [from, to];
  });
}

function readLevel<Target>(
  tables: Record<TableId, Table>,
  level: typeof PRESETS | typeof INSTRUMENTS,
  targets: readonly Target[],
  flaw: Flaw,
): Zoned<Target>[] {
  const { [level.headers]: headers, [level.bags]: bags } = tables;
  const { [level.generators]: generators, [level.modulators]: modulators } = tables;
  const [generatorsOf, modulatorsOf] = [
    stretchesOf(bags, 0, generators.length),
    stretchesOf(bags, 2, modulators.length),
  ];
  return stretchesOf(headers, level.at, bags.length - 1).map((stretch, index) => {
    const name = nameIn(headers.record(index).subarray(0, 20));
    const within = (found: [number, number] | undefined): [number, number] => {
      if (!found) flaw("an index is out of range, and what it stood for is left out", name);
      return found ?? [0, 0];
    };
    let global: FontZone = { generators: new Map(), modulators: [] };
    const zones: (FontZone & { target: Target })[] = [];
    for (let [bag, end] = within(stretch); bag < end; bag++) {
      const zone = { generators: new Map<number, number>(), modulators: [] as Modulator[] };
      for (let [at, to] = within(generatorsOf[bag]); at < to; at++) {
        zone.generators.set(generators.bytes.readUInt16LE(4 * at), generators.bytes.readInt16LE(4 * at + 2));
      }
      for (let [at, to] = within(modulatorsOf[bag]); at < to; at++) {
        zone.modulators.push(modulatorIn(modulators.record(at)));
      }
      const link = zone.generators.get(level.link);
      zone.generators.delete(level.link);
      // Only a first zone can be the global one. The specification has any other without a target ignored.
      if (link === undefined) global = bag === stretch?.[0] ? zone : global;
      else if (targets[link & 0xffff]) zones.push({ ...zone, target: targets[link & 0xffff] });
      else flaw(`a zone whose ${level === PRESETS ? "instrument" : "sample"} does not exist is left out`, name);
    }
    return { name, global, zones };
  });
}

export async function readSf2(source: ByteSource, flaw: Flaw): Promise<Font> {
  const claimed = 8 + bytesOf(source, { offset: 4, size: 4 }).readUInt32LE(0);
  const needed = (chunks: readonly Chunk[], id: string): Chunk => {
    const chunk = chunkNamed(chunks, id);
    if (chunk) return chunk;
    if (claimed > source.size)
      throw new InputError(`the SoundFont is cut off: it has ${source.size} of ${claimed} bytes`);
    throw new InputError(`the SoundFont is damaged: it has no ${id} chunk`);
  };
  const lists = chunksIn(source, bodyOf(source));
  const [sdta, pdta] = [needed(lists, "sdta"), needed(lists, "pdta")];
  const [info, audio, found] = [chunkNamed(lists, "INFO"), sdta, pdta].map((list) => chunksIn(source, list));
  const extension = chunksIn(source, chunkNamed(info, "xdta"));
  const tableIn = (chunk: Chunk, recordBytes: number): Table => {
    if (chunk.size > LARGEST_TABLE_BYTES) {
      throw new InputError(`its ${chunk.id} table has ${chunk.size} bytes, and the limit is ${LARGEST_TABLE_BYTES}`);
    }
    if (chunk.size % recordBytes !== 0 && chunk.missing === 0) flaw("a table ends in mid-record", chunk.id);
    const high = extension.find(({ id, size }) => id === chunk.id && size === chunk.size);
    return new Table(bytesOf(source, chunk), recordBytes, high && bytesOf(source, high));
  };
  const tables = Object.fromEntries(
    Object.entries(RECORD_BYTES).map(([id, recordBytes]) => [id, tableIn(needed(found, id), recordBytes)]),
  ) as Record<TableId, Table>;

  const overlong = [...found, ...audio, ...info, pdta].find(({ missing }) => missing > 0);
  if (overlong) flaw("a chunk claims more bytes than there are", overlong.id);
  else if (claimed > source.size || claimed < pdta.offset + pdta.size) flaw("a chunk's size is wrong", "RIFF");

  const { shdr } = tables;
  // Where the file ends early, the last whole header is a sample's and not the terminal one.
  const headers =
    needed(found, "shdr").missing > 0 ? [...shdr.records(), shdr.record(shdr.length - 1)] : shdr.records();
  const samples = await readSamples(source, shdr.length > 0 ? headers : [], needed(audio, "smpl"), flaw);
  const presets = readLevel(tables, PRESETS, readLevel(tables, INSTRUMENTS, samples, flaw), flaw);
  const defaults = chunkNamed(info, "DMOD");
  return {
    presets: presets.map((preset, index) => {
      const header = tables.phdr.record(index);
      return { ...preset, program: header.readUInt16LE(20), bank: header.readUInt16LE(22) };
    }),
    defaultModulators: defaults && tableIn(defaults, RECORD_BYTES.imod).records().map(modulatorIn),
    deep: chunkNamed(audio, "sm24") !== undefined,
  };
}
