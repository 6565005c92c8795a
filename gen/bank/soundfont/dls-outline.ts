/**
 * A DLS file without its audio or its flaws, for spessasynth_core to read. That reader holds all of a file several
 * times over, trusts each count in it, and never returns from an instrument that has no name.
 */
import { InputError } from "../../spec/errors.ts";
import type { ByteSource } from "../../system/files.ts";
import type { Flaw } from "./font.ts";
import { bodyOf, bytesOf, type Chunk, chunkNamed, chunksIn, nameIn } from "./riff.ts";

const MOST_REGIONS = 100_000;
const MOST_CONNECTIONS = 256;
const CONNECTION_BYTES = 12;
/** Of a chunk that is copied. The longest is a mobile bank's table of aliases. */
const LARGEST_COPY_BYTES = 2048;
const LIST_HEADER_BYTES = 12;

export interface Wave {
  readonly name: string;
  readonly chunks: readonly Chunk[];
}

export interface Outline {
  readonly bytes: Uint8Array;
  /** The outline's waves are silent, and are named by their indexes in this. */
  readonly waves: readonly Wave[];
}

function longs(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32LE(value, 4 * index);
  return bytes;
}

function chunk(id: string, parts: readonly Uint8Array[]): Buffer {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.from(id), longs(body.length), body, Buffer.alloc(body.length % 2)]);
}

function list(name: string, parts: readonly Uint8Array[]): Buffer {
  return chunk("LIST", [Buffer.from(name), ...parts]);
}

function named(name: string): Buffer {
  return list("INFO", [chunk("INAM", [Buffer.from(`${name}\0`, "latin1")])]);
}

/** 16-bit mono PCM at 44.1 kHz. */
const ANY_FORMAT = chunk("fmt ", [longs(0x1_0001, 44100, 88200, 0x10_0002)]);

class Outliner {
  #regions = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly flaw: Flaw,
  ) {}

  outline(): Outline {
    const chunks = chunksIn(this.source, bodyOf(this.source));
    const overlong = chunks.find(({ missing }) => missing > 0);
    const [lins, wvpl] = ["lins", "wvpl"].map((id) => {
      const found = chunkNamed(chunks, id);
      if (found) return found;
      throw new InputError(`the DLS bank is ${overlong ? "cut off" : "damaged"}: it has no ${id} list`);
    });
    if (overlong) this.flaw("a chunk claims more bytes than there are", overlong.id);
    const waves = this.#waves(wvpl, chunkNamed(chunks, "ptbl"));
    const silent = waves.map((wave, index) =>
      list("wave", [ANY_FORMAT, ...this.#copy(wave.chunks, "wsmp"), chunk("data", []), named(String(index))]),
    );
    const instruments = this.#listed(lins, "ins ").flatMap((each) => this.#instrument(each, waves.length));
    const parts = [chunk("colh", [longs(instruments.length)]), list("lins", instruments), list("wvpl", silent)];
    return { bytes: chunk("RIFF", [Buffer.from("DLS "), ...parts, ...this.#copy(chunks, "pgal")]), waves };
  }

  #listed(parent: Chunk | undefined, ...ids: string[]): Chunk[] {
    return chunksIn(this.source, parent).filter(({ id }) => ids.includes(id));
  }

  #start({ offset, size }: Chunk, length: number): Buffer {
    return bytesOf(this.source, { offset, size: Math.min(size, length) });
  }

  #copy(chunks: readonly Chunk[], id: string): Buffer[] {
    const found = chunkNamed(chunks, id);
    return found ? [chunk(id, [this.#start(found, LARGEST_COPY_BYTES)])] : [];
  }

  #name(chunks: readonly Chunk[], otherwise: string): string {
    const [found] = this.#listed(chunkNamed(chunks, "INFO"), "INAM");
    return (found && nameIn(this.#start(found, 64))) || otherwise;
  }

  /** In the order of the pool table, which regions refer to. Where its offsets are out of range, in the file's order. */
  #waves(pool: Chunk, table: Chunk | undefined): Wave[] {
    const stored = this.#listed(pool, "wave");
    const byOffset = new Map(stored.map((wave) => [wave.offset - LIST_HEADER_BYTES - pool.offset, wave]));
    const cues = table ? this.#start(table, 8 + 4 * MOST_REGIONS).subarray(8) : Buffer.alloc(0);
    const cued = Array.from(
      { length: cues.length >> 2 },
      (_, index) => byOffset.get(cues.readUInt32LE(4 * index)) ?? [],
    ).flat();
    return (cued.length > 0 && cued.length === cues.length >> 2 ? cued : stored).map((wave, index) => {
      const chunks = chunksIn(this.source, wave);
      return { name: this.#name(chunks, `wave ${index}`), chunks };
    });
  }

  #articulation(chunks: readonly Chunk[]): Buffer[] {
    const lists = ["lart", "lar2"].flatMap((id) => chunkNamed(chunks, id) ?? []);
    return lists.map((parent) => {
      const tables = this.#listed(parent, "art1", "art2").map((table) => {
        const bytes = this.#start(table, 8 + CONNECTION_BYTES * MOST_CONNECTIONS);
        const count =
          bytes.length < 8 ? 0 : Math.min(bytes.readUInt32LE(4), Math.floor((bytes.length - 8) / CONNECTION_BYTES));
        return chunk(table.id, [longs(8, count), bytes.subarray(8)]);
      });
      return list(parent.id, tables);
    });
  }

  #instrument(parent: Chunk, waves: number): Buffer[] {
    const chunks = chunksIn(this.source, parent);
    const [name, header] = [this.#name(chunks, "unnamed"), chunkNamed(chunks, "insh")];
    if (!header || header.size < 12) {
      this.flaw("an instrument with no header is left out", name);
      return [];
    }
    const regions = this.#listed(chunkNamed(chunks, "lrgn"), "rgn ", "rgn2").flatMap((region) => {
      if (++this.#regions > MOST_REGIONS) throw new InputError(`the DLS bank has more than ${MOST_REGIONS} regions`);
      const parts = chunksIn(this.source, region);
      const link = chunkNamed(parts, "wlnk");
      if (link && link.size >= 12 && this.#start(link, 12).readUInt32LE(8) < waves) {
        return list(region.id, [
          ...["rgnh", "wsmp", "wlnk"].flatMap((id) => this.#copy(parts, id)),
          ...this.#articulation(parts),
        ]);
      }
      this.flaw("a zone whose sample does not exist is left out", name);
      return [];
    });
    const insh = chunk("insh", [longs(regions.length), this.#start(header, 12).subarray(4)]);
    return [list("ins ", [insh, list("lrgn", regions), ...this.#articulation(chunks), named(name)])];
  }
}

export function outlineOf(source: ByteSource, flaw: Flaw): Outline {
  return new Outliner(source, flaw).outline();
}
