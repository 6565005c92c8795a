/**
 * The chunks of a Standard MIDI File. spessasynth_core's reader is not used here: it misreads SMPTE time, escapes and
 * system common messages without a word, and allocates whatever size a damaged chunk claims.
 */
import { InputError } from "../../../gen/spec/errors.ts";

export const LARGEST_MIDI_BYTES = 8 * 2 ** 20;
/** A file may lose the end of its last End of Track event, and nothing with it. */
export const END_OF_TRACK_BYTES = 3;

export interface TrackChunk {
  readonly bytes: Uint8Array;
  /** The file ends this many bytes before the chunk does. */
  readonly missing: number;
}

export interface MidiContainer {
  readonly format: number;
  readonly division: number;
  readonly tracks: readonly TrackChunk[];
}

function tagAt(bytes: Uint8Array, offset: number): string {
  return String.fromCharCode(...bytes.subarray(offset, offset + 4));
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function isRmid(bytes: Uint8Array): boolean {
  return tagAt(bytes, 0) === "RIFF" && tagAt(bytes, 8) === "RMID";
}

/** Whether a file's first 12 bytes are those of a MIDI file, whatever its name. */
export function isMidi(head: Uint8Array): boolean {
  return tagAt(head, 0) === "MThd" || isRmid(head);
}

function unwrapped(bytes: Uint8Array): Uint8Array {
  if (!isRmid(bytes)) return bytes;
  for (let at = 12; at + 8 <= bytes.length; ) {
    const size = viewOf(bytes).getUint32(at + 4, true);
    if (tagAt(bytes, at) === "data") return bytes.subarray(at + 8, at + 8 + size);
    at += 8 + size + (size % 2);
  }
  throw new InputError("this RMID file has no data chunk");
}

export function readContainer(file: Uint8Array): MidiContainer {
  if (file.length === 0) throw new InputError("the file is empty");
  const bytes = unwrapped(file);
  if (tagAt(bytes, 0) !== "MThd") throw new InputError("not a MIDI file: it does not start with MThd");
  if (bytes.length < 14) throw new InputError("the file is cut off in its header");
  const view = viewOf(bytes);
  const [headerSize, format, count, division] = [
    view.getUint32(4),
    view.getUint16(8),
    view.getUint16(10),
    view.getUint16(12),
  ];
  if (headerSize < 6) throw new InputError(`the header is damaged: it claims ${headerSize} bytes, and needs 6`);
  if (format > 2) throw new InputError(`MIDI file format ${format} is unknown; formats 0, 1 and 2 are read`);

  const tracks: TrackChunk[] = [];
  let at = 8 + headerSize;
  while (at + 8 <= bytes.length && (tracks.length < count || tagAt(bytes, at) === "MTrk")) {
    const end = at + 8 + view.getUint32(at + 4);
    if (tagAt(bytes, at) === "MTrk")
      tracks.push({ bytes: bytes.subarray(at + 8, end), missing: Math.max(0, end - bytes.length) });
    at = end;
  }
  if (tracks.length < count)
    throw new InputError(`the file is cut off or damaged: it has ${tracks.length} of its ${count} tracks`);
  return { format, division, tracks };
}
