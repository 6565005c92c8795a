/** Checks a SoundFont's chunks and indexes, which its parser takes on trust. */
import { InputError } from "../../spec/errors.ts";

const RECORD_BYTES = { phdr: 38, pbag: 4, pmod: 10, pgen: 4, inst: 22, ibag: 4, imod: 10, igen: 4, shdr: 46 };
type TableId = keyof typeof RECORD_BYTES;

/** A table, the offset in its records of an index, and the table that the index is into. */
const LINKS: [TableId, number, TableId][] = [
  ["phdr", 24, "pbag"],
  ["pbag", 0, "pgen"],
  ["pbag", 2, "pmod"],
  ["inst", 20, "ibag"],
  ["ibag", 0, "igen"],
  ["ibag", 2, "imod"],
];

const COMPRESSED = 0x10;
const IN_ROM = 0x8000;
/** Samples may share audio, but not so much that copying it exhausts memory. */
const MOST_SHARING = 4;

type Chunks = Map<string, Buffer>;

function textAt(bytes: Buffer, at: number): string {
  return bytes.toString("latin1", at, at + 4);
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function isSoundFont(bytes: Uint8Array): boolean {
  return textAt(asBuffer(bytes), 0) === "RIFF" && textAt(asBuffer(bytes), 8) === "sfbk";
}

/** A list is filed under its own name. SF3 writers leave out the padding after an odd size, so both ways are read. */
function chunksIn(bytes: Buffer, refuse: (why: string) => InputError): Chunks {
  const chunks: Chunks = new Map();
  for (let at = 0; at + 8 <= bytes.length; ) {
    const [id, end] = [textAt(bytes, at), at + 8 + bytes.readUInt32LE(at + 4)];
    if (end > bytes.length) throw refuse(`its chunk ${JSON.stringify(id)} runs past the end of the one around it`);
    if (id === "LIST") chunks.set(textAt(bytes, at + 8), bytes.subarray(at + 12, end));
    else chunks.set(id, bytes.subarray(at + 8, end));
    at = (end - at) % 2 === 1 && bytes[end] === 0 ? end + 1 : end;
  }
  return chunks;
}

function checkLinks(tables: Record<TableId, Buffer>, refuse: (why: string) => InputError): void {
  for (const [from, offset, into] of LINKS) {
    let previous = 0;
    for (let at = offset; at < tables[from].length; at += RECORD_BYTES[from]) {
      const index = tables[from].readUInt16LE(at);
      if (index < previous || index * RECORD_BYTES[into] > tables[into].length) {
        throw refuse(`its ${from} table points astray in its ${into} table`);
      }
      previous = index;
    }
  }
}

function checkSamples(headers: Buffer, audioBytes: number, refuse: (why: string) => InputError): void {
  let claimed = 0;
  for (let at = 0; at + RECORD_BYTES.shdr < headers.length; at += RECORD_BYTES.shdr) {
    const type = headers.readUInt16LE(at + 44);
    const [start, end] = [20, 24].map((offset) => headers.readUInt32LE(at + offset) * (type & COMPRESSED ? 1 : 2));
    const outside = start > end || end > audioBytes;
    if (outside && !(type & IN_ROM)) throw refuse(`sample ${at / RECORD_BYTES.shdr} lies outside the sample data`);
    claimed += Math.max(0, Math.min(end, audioBytes) - start);
  }
  if (claimed > MOST_SHARING * audioBytes + 2 ** 26) throw refuse("its samples overlap many times over");
}

/** Throws unless the file is sound. Says whether its samples have 24 bits. */
export function checkStructure(file: Uint8Array, name: string): { deep: boolean } {
  const refuse = (why: string): InputError => new InputError(`${name}: the SoundFont is damaged: ${why}`);
  if (!isSoundFont(file)) throw new InputError(`${name}: not a SoundFont`);
  const bytes = asBuffer(file);
  const size = 8 + bytes.readUInt32LE(4);
  // Some writers count the RIFF chunk's own header in its size.
  if (size > bytes.length + 8) {
    throw new InputError(`${name}: the SoundFont is cut off: it has ${bytes.length} of ${size} bytes`);
  }
  const needed = (chunks: Chunks, id: string): Buffer => {
    const chunk = chunks.get(id);
    if (!chunk) throw refuse(`it has no ${id} chunk`);
    return chunk;
  };
  const lists = chunksIn(bytes.subarray(12, size), refuse);
  chunksIn(needed(lists, "INFO"), refuse);
  const audio = chunksIn(needed(lists, "sdta"), refuse);
  const found = chunksIn(needed(lists, "pdta"), refuse);
  const tables = {} as Record<TableId, Buffer>;
  for (const id of Object.keys(RECORD_BYTES) as TableId[]) {
    tables[id] = needed(found, id);
    if (tables[id].length % RECORD_BYTES[id] !== 0) throw refuse(`its ${id} table ends in mid-record`);
  }
  checkLinks(tables, refuse);
  checkSamples(tables.shdr, needed(audio, "smpl").length, refuse);
  return { deep: audio.has("sm24") };
}
