/** From a netlist to a bitstream, with the open tools. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CheckFailure, InputError } from "../../spec/errors.ts";
import type { Board } from "../board-schema.ts";
import { familyOf } from "../families/index.ts";
import { PLACER_LOG, PLACER_REPORT, type Placer, placeCommand, SITE_NOUNS, type Site } from "../families/placer.ts";
import { causeIn, runFpgaTool } from "./tools.ts";

interface SiteUse {
  readonly noun: string;
  readonly used: number;
  readonly available: number;
}

export type Usage = { readonly cells: SiteUse } & Partial<Record<Site, SiteUse>>;

export interface Placement {
  readonly usage: Usage;
  readonly fmaxMHz: number;
}

/** The design is too much for the part: it has too many of some site, or is too slow. */
export class Misfit extends CheckFailure {
  constructor(
    message: string,
    readonly limit: Site | "timing",
  ) {
    super(message);
  }
}

export interface PlaceOptions {
  readonly seed?: number;
  /** Hears what nextpnr has begun. */
  readonly onPhase?: (phase: string) => void;
}

/** From this share of the logic cells on, a failure to place or route is put down to want of room. */
const CROWDED = 0.85;

/** Signs in nextpnr's output. They only move the progress line. */
const PHASES = [
  [/Packing /, "packing"],
  [/analytic.* placer|annealing/, "placing"],
  [/Routing/, "routing"],
] as const;

interface PlacerReport {
  utilization: Record<string, { used: number; available: number }>;
  fmax: Record<string, { achieved: number }>;
}

function reportIn(folder: string): PlacerReport {
  return JSON.parse(readFileSync(join(folder, PLACER_REPORT), "utf8"));
}

function placerOf(board: Board): Placer {
  const { placer } = familyOf(board);
  if (!placer) throw new InputError(`the ${board.part} is placed by its maker's tools`);
  return placer;
}

/** Fails if the part has too few of any site. */
function usageIn({ utilization }: PlacerReport, { sites }: Placer): Usage {
  const entries = (Object.entries(sites) as [Site, string][]).map(([site, name]) => {
    if (!utilization[name]) throw new CheckFailure(`nextpnr's report does not count ${name}: try a newer nextpnr`);
    const { used, available } = utilization[name];
    const noun = SITE_NOUNS[site];
    if (used > available) throw new Misfit(`it needs ${used} ${noun}, and the part has ${available}`, site);
    return [site, { noun, used, available }];
  });
  return Object.fromEntries(entries);
}

/** Counts the sites that the netlist in a project's folder takes. It takes seconds, where placing takes minutes. */
export async function pack(board: Board, folder: string): Promise<Usage> {
  const placer = placerOf(board);
  const command = placer.command(board);
  const { succeeded, stderr } = await runFpgaTool([...command, "--pack-only", "--report", PLACER_REPORT], folder);
  if (!succeeded) throw new CheckFailure(`${command[0]} failed: ${causeIn(stderr)}`);
  return usageIn(reportIn(folder), placer);
}

export async function placeAndRoute(board: Board, folder: string, options: PlaceOptions = {}): Promise<Placement> {
  const listen = (text: string): void => {
    const phase = PHASES.findLast(([sign]) => sign.test(text));
    if (phase) options.onPhase?.(phase[1]);
  };
  const placer = placerOf(board);
  const command = placeCommand(placer, board);
  const args = ["--seed", `${options.seed ?? 1}`, "--timing-allow-fail"];
  const { succeeded, stderr } = await runFpgaTool([...command, ...args], folder, listen);
  if (!succeeded) {
    const log = join(folder, PLACER_LOG);
    const failure = `${command[0]} failed: ${causeIn(existsSync(log) ? readFileSync(log, "utf8") : stderr)}`;
    // A run that fails writes no report. Packing alone does, and says what there is too much of.
    const { cells } = await pack(board, folder);
    if (cells.used < CROWDED * cells.available) throw new CheckFailure(failure);
    throw new Misfit(`it takes ${cells.used} of ${cells.available} logic cells, and ${failure}`, "cells");
  }
  const report = reportIn(folder);
  const usage = usageIn(report, placer);
  const fmaxMHz = Math.min(...Object.values(report.fmax).map(({ achieved }) => achieved));
  const neededMHz = board.clock.systemHz / 1e6;
  if (fmaxMHz < neededMHz) throw new Misfit(`it reaches ${fmaxMHz.toFixed(2)} MHz, and needs ${neededMHz}`, "timing");
  return { usage, fmaxMHz };
}

export async function packBitstream(board: Board, folder: string): Promise<void> {
  const command = placerOf(board).pack;
  const { succeeded, stderr } = await runFpgaTool(command, folder);
  if (!succeeded) throw new CheckFailure(`${command[0]} failed: ${causeIn(stderr)}`);
}
