/** The events of one track. */
import { InputError } from "../../../gen/spec/errors.ts";
import { END_OF_TRACK_BYTES, type TrackChunk } from "./container.ts";

export const SYSEX = 0xf0;
const [SYSEX_END, META] = [0xf7, 0xff];
const [END_OF_TRACK, SET_TEMPO] = [0x2f, 0x51];
/** The chip obeys no longer SysEx, and a dump would only hold up the notes behind it. */
const LONGEST_SYSEX = 16;
/** System messages have no place in a file, but their lengths are known, so they can be passed over. */
const SYSTEM_DATA_BYTES: Partial<Record<number, number>> = { 241: 1, 242: 2, 243: 1 };

/** A MIDI message, a tempo in microseconds a quarter note, or with neither the end of the track. */
export interface TrackEvent {
  readonly tick: number;
  readonly bytes?: readonly number[];
  readonly tempo?: number;
}

class TrackReader {
  at = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly name: string,
  ) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  fault(cause: string): InputError {
    return new InputError(`${this.name} is damaged at its byte ${this.at}: ${cause}`);
  }

  take(count: number): Uint8Array {
    if (count > this.left) throw this.fault("an event runs past the end of the track");
    this.at += count;
    return this.bytes.subarray(this.at - count, this.at);
  }

  byte(): number {
    return this.left > 0 ? this.bytes[this.at++] : this.take(1)[0];
  }

  quantity(): number {
    let value = 0;
    for (let length = 0; length < 4; length++) {
      const byte = this.byte();
      value = value * 128 + (byte & 0x7f);
      if (byte < 0x80) return value;
    }
    throw this.fault("a number is longer than four bytes");
  }
}

export function readTrack({ bytes, missing }: TrackChunk, name: string, notice: (text: string) => void): TrackEvent[] {
  const endOfTrack = [META, END_OF_TRACK, 0];
  const kept = endOfTrack.slice(0, Math.max(0, END_OF_TRACK_BYTES - missing));
  const endsAsItShould = kept.every((byte, i) => bytes.at(i - kept.length) === byte);
  if (missing > END_OF_TRACK_BYTES || (missing > 0 && !endsAsItShould)) {
    throw new InputError(`the file is cut off: ${name} lacks ${missing} of its ${bytes.length + missing} bytes`);
  }
  if (missing > 0) notice("the file is cut off within its last End of Track event");
  const track = new TrackReader(
    missing > 0 ? Buffer.concat([bytes, Uint8Array.from(endOfTrack.slice(kept.length))]) : bytes,
    name,
  );

  const events: TrackEvent[] = [];
  let [tick, running] = [0, 0];
  /** A SysEx may come in packets, of which all but the first start with F7. */
  let openSysex: number[] | undefined;
  while (track.left > 0) {
    tick += track.quantity();
    let status = track.byte();
    if (status < 0x80) {
      if (!running) throw track.fault("a data byte comes before any status byte");
      status = running;
      track.at--;
    }
    if (status < SYSEX) {
      running = status;
      const data = (status & 0xe0) === 0xc0 ? [track.byte()] : [track.byte(), track.byte()];
      if (data.some((byte) => byte > 127)) notice("data bytes above 127 are taken as 127");
      events.push({ tick, bytes: [status, ...data.map((byte) => Math.min(byte, 127))] });
    } else if (status === META) {
      const [type, data] = [track.byte(), track.take(track.quantity())];
      if (type === END_OF_TRACK) break;
      if (type !== SET_TEMPO) continue;
      const tempo = data.length >= 3 ? (data[0] << 16) | (data[1] << 8) | data[2] : 0;
      if (tempo === 0) throw track.fault("a tempo of 0");
      events.push({ tick, tempo });
    } else if (status === SYSEX || status === SYSEX_END) {
      const data = track.take(track.quantity());
      const start = status === SYSEX ? [SYSEX] : (openSysex ?? []);
      const message = start.length + data.length <= LONGEST_SYSEX ? [...start, ...data] : [];
      openSysex = message[0] === SYSEX && message.at(-1) !== SYSEX_END ? message : undefined;
      if (!openSysex && message[0] >= 0x80) events.push({ tick, bytes: message });
    } else {
      track.take(SYSTEM_DATA_BYTES[status] ?? 0);
      notice("system messages that do not belong in a file are ignored");
    }
  }
  events.push({ tick });
  return events;
}
