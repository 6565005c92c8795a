/** The tune that `npm start` plays: four bars and a last chord. */
import type { Song, SongEvent } from "./song.ts";

const EIGHTH = 0.27;
const [LEAD, KEYS, BASS, PAD, DRUMS] = [0, 1, 2, 3, 9];
const PROGRAMS = { [LEAD]: 73, [KEYS]: 11, [BASS]: 33, [PAD]: 48 };
const PANS = { [LEAD]: 76, [KEYS]: 40, [BASS]: 64, [PAD]: 64 };

const CHORDS = [
  [50, 57, 62, 66],
  [47, 54, 59, 62],
  [43, 55, 59, 62],
  [45, 57, 61, 64],
  [50, 57, 62, 66],
];
/** Each note's key, and its length in eighths. */
const MELODY = [
  [74, 3],
  [76, 1],
  [78, 2],
  [81, 2],
  [78, 3],
  [76, 1],
  [74, 2],
  [71, 2],
  [79, 2],
  [78, 1],
  [76, 1],
  [74, 2],
  [71, 2],
  [73, 2],
  [76, 2],
  [81, 3],
  [73, 1],
  [74, 8],
];

export function builtInTune(): Song {
  const events: SongEvent[] = [];
  const note = (channel: number, key: number, eighth: number, length: number, velocity: number): void => {
    events.push({ seconds: eighth * EIGHTH, bytes: [0x90 | channel, key, velocity] });
    events.push({ seconds: (eighth + 0.92 * length) * EIGHTH, bytes: [0x80 | channel, key, 0] });
  };
  for (const channel of [LEAD, KEYS, BASS, PAD] as const) {
    events.push({ seconds: 0, bytes: [0xc0 | channel, PROGRAMS[channel]] });
    events.push({ seconds: 0, bytes: [0xb0 | channel, 10, PANS[channel]] });
    events.push({ seconds: 0, bytes: [0xb0 | channel, 91, channel === BASS ? 10 : 100] });
  }

  let at = 0;
  for (const [key, length] of MELODY) {
    note(LEAD, key, at, length, 118);
    at += length;
  }
  for (const [bar, [root, ...upper]] of CHORDS.entries()) {
    const [start, last] = [8 * bar, bar === CHORDS.length - 1];
    for (const key of upper) note(PAD, key, start, 8, 72);
    for (const [eighth, length] of last
      ? [[0, 8]]
      : [
          [0, 3],
          [3, 1],
          [4, 4],
        ])
      note(BASS, root - 12, start + eighth, length, 120);
    for (let eighth = 0; eighth < (last ? 1 : 8); eighth++) {
      note(KEYS, upper[eighth % 3] + 12, start + eighth, 1, 84);
      note(DRUMS, last ? 49 : 42, start + eighth, 1, eighth % 2 ? 70 : 96);
      if (eighth % 2 === 0) note(DRUMS, eighth % 4 ? 38 : 36, start + eighth, 1, 110);
    }
  }
  return { events: events.sort((a, b) => a.seconds - b.seconds), seconds: at * EIGHTH, notices: [] };
}
