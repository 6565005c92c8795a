/** Turns presets into layers: zones with their records and clips. */
import { InputError } from "../spec/errors.ts";
import { type Clip, ClipStore, cutOf } from "./clips/clip.ts";
import type { Layer, Program } from "./image/catalogue.ts";
import { pitchAbove, zoneRecord } from "./image/zone-record.ts";
import type { Preset, Range, Zone } from "./instruments.ts";
import { clamp, through } from "./numbers.ts";
import type { Omissions } from "./omissions.ts";

export interface SampledLayer extends Layer {
  readonly clip: Clip;
}

/** The chip plays a sample at up to 2^3 times its rate. */
const HIGHEST_OCTAVE = 3;
const MOST_HALVINGS = 10;
/** Zones that start or loop a sample differently each need a copy. Past this many frames, no bank could hold them. */
const MOST_FRAMES = 2 ** 29;

/** Splits a zone's keys by how often the sample's rate must be halved for them. */
function keysByHalvings(zone: Zone, velocities: Range): { keys: Range; halvings: number }[] {
  const groups: { keys: [number, number]; halvings: number }[] = [];
  for (const key of through(...zone.keys)) {
    const highest = Math.max(...velocities.map((velocity) => pitchAbove(zone.articulation(key, velocity), zone)));
    const halvings = clamp(Math.ceil(highest - HIGHEST_OCTAVE), 0, MOST_HALVINGS);
    const last = groups.at(-1);
    if (last?.halvings === halvings) last.keys[1] = key;
    else groups.push({ keys: [key, key], halvings });
  }
  return groups;
}

function layersOf(zone: Zone, store: ClipStore, report: (what: string) => void): SampledLayer[] {
  const velocities: Range = [Math.max(1, zone.velocities?.[0] ?? 1), zone.velocities?.[1] ?? 127];
  const cut = cutOf(zone, report);
  if (!cut || velocities[0] > velocities[1]) return [];
  if (store.frames > MOST_FRAMES) throw new InputError("the instruments hold more audio than a bank can; remove some");
  return keysByHalvings(zone, velocities).map(({ keys, halvings }) => ({
    keys,
    velocities,
    record: zoneRecord(zone, keys, velocities, report),
    clip: store.clipFor(zone.sample, cut, 2 ** halvings),
  }));
}

export function programsOf(
  presets: readonly Preset[],
  omissions: Omissions,
): { programs: Program<SampledLayer>[]; clips: Clip[] } {
  const store = new ClipStore();
  const chosen = new Map<number, Preset>();
  for (const preset of presets) {
    const id = preset.bank * 128 + preset.program;
    const replaced = chosen.get(id);
    if (replaced) omissions.add("a preset with the bank and program of another", replaced.name);
    chosen.set(id, preset);
  }
  const programs = [...chosen]
    .sort(([a], [b]) => a - b)
    .map(([, { zones, ...preset }]) => ({
      ...preset,
      layers: zones.flatMap((zone) => layersOf(zone, store, (what) => omissions.add(what, preset.name))),
    }));
  return { programs, clips: store.clips };
}
