/** What takes a family's netlist to a bitstream: its nextpnr, and the program that packs the result. */
import type { FpgaTool } from "../../system/tool-list.ts";
import type { Board } from "../board-schema.ts";

type ToolCommand = readonly [FpgaTool, ...string[]];

export const SITE_NOUNS = { cells: "logic cells", blockRams: "block RAMs", sprams: "SPRAMs", dsps: "DSPs" } as const;
export type Site = keyof typeof SITE_NOUNS;

export interface Placer {
  /** nextpnr, with the part and the files that it reads. */
  command(board: Board): ToolCommand;
  /** The placed and routed design, and the flag that writes it. */
  readonly placed: { readonly flag: string; readonly file: string };
  readonly pack: ToolCommand;
  /** The name of each kind of site in nextpnr's report. */
  readonly sites: { readonly cells: string } & Partial<Record<Site, string>>;
  /** Not every system has these tools. Without them, a build ends after synthesis. */
  readonly optional?: boolean;
}

export const PLACER_REPORT = "nextpnr.json";
export const PLACER_LOG = "nextpnr.log";

export function placeCommand({ command, placed }: Placer, board: Board): ToolCommand {
  return [...command(board), placed.flag, placed.file, "--report", PLACER_REPORT, "--log", PLACER_LOG];
}
