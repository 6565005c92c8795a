/** A board, a chip and a bank in; a project, a flash image and, where the tools are open, a bitstream out. */
import { appendFileSync, chmodSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { bankBytes } from "../../bank/image/header.ts";
import { cHeader } from "../../chip/deliverables/c-header.ts";
import { referencePage } from "../../chip/deliverables/reference.ts";
import type { Config } from "../../spec/config.ts";
import { CheckFailure, InputError } from "../../spec/errors.ts";
import { OutputFolder } from "../../system/output.ts";
import type { FpgaTool } from "../../system/tool-list.ts";
import { bankCapacity } from "../board.ts";
import type { Board } from "../board-schema.ts";
import { PROGRAM_IMAGE } from "../families/family.ts";
import { familyOf } from "../families/index.ts";
import { PLACER_LOG, PLACER_REPORT } from "../families/placer.ts";
import { programImage } from "../program-image.ts";
import { BUILD_SCRIPT, boardDesign, projectFiles } from "../project.ts";
import { adviceFor } from "./advice.ts";
import { Misfit, type Placement, packBitstream, placeAndRoute } from "./place.ts";
import { type Synthesis, synthesize } from "./synthesize.ts";
import { isInstalled, locate } from "./tools.ts";

export const FLASH_IMAGE = "flash.bin";

export interface BuildOptions {
  readonly board: Board;
  /** From `boardConfig`. */
  readonly config: Config;
  readonly folder: string;
  readonly seed?: number;
  /** Called once the tools and the folder are known to be there, since building a bank takes a while. Only for MIDI. */
  bank(): Promise<Uint16Array>;
  onStep?(step: string): void;
}

export interface Built {
  readonly synthesis: Synthesis;
  /** Absent if the rest is left to the project's build script. */
  readonly placement?: Placement;
  /** 0 for a chip with no MIDI, whose host loads the samples. */
  readonly bankBytes: number;
}

function flashImage(board: Board, bank: Uint16Array): Uint8Array {
  const capacity = bankCapacity(board);
  if (bank.byteLength <= capacity) return bankBytes(bank);
  throw new InputError(
    `the bank has ${bank.byteLength} bytes, and the ${board.title}'s flash has room for ${capacity}: ` +
      `make a smaller one with tonewright bank --max-size ${capacity}`,
  );
}

/** What the program on a host needs to know of the chip. */
function hostFiles(config: Config): [string, string][] {
  const { prefix } = config;
  return [
    [`${prefix}.h`, cHeader(config)],
    [`${prefix}-registers.md`, referencePage(config, `The registers of the chip \`${prefix}\`.`)],
  ];
}

function placerToolsOf(board: Board): FpgaTool[] {
  const { placer } = familyOf(board);
  return placer ? [placer.command(board)[0], placer.pack[0]] : [];
}

/** The open tools that would take this board's design on to a bitstream, and are not installed. */
export function missingPlacerTools(board: Board): FpgaTool[] {
  return placerToolsOf(board).filter((tool) => !isInstalled(tool));
}

/** Puts the controller's program behind the bitstream in its file, so that the two are always flashed together. */
function appendProgram(bitstream: string, offset: number, program: Uint8Array): void {
  truncateSync(bitstream, offset);
  appendFileSync(bitstream, program);
}

async function runFlow(
  { board, config, seed, onStep }: BuildOptions,
  draft: string,
  places: boolean,
): Promise<Omit<Built, "bankBytes">> {
  onStep?.("synthesizing");
  const synthesis = await synthesize(board, draft);
  if (!places) return { synthesis };
  const placement = await placeAndRoute(board, draft, { seed, onPhase: onStep });
  onStep?.("writing the bitstream");
  await packBitstream(board, draft);
  const { bitstream, programOffset } = familyOf(board);
  if (config.midi && programOffset) appendProgram(join(draft, bitstream), programOffset, programImage(config));
  return { synthesis, placement };
}

/** A build that fails leaves its project and logs, and no bitstream, not even an earlier one. */
export async function buildBoard(options: BuildOptions): Promise<Built> {
  const { board, config, folder } = options;
  const family = familyOf(board);
  const placerTools = family.placer?.optional && missingPlacerTools(board).length > 0 ? [] : placerToolsOf(board);
  for (const tool of ["yosys", ...placerTools] as const) locate(tool);
  const files = projectFiles(board, boardDesign(board, config));
  const products = [family.bitstream, ...(family.placer ? [family.placer.placed.file] : [])];
  const results = [...products, PLACER_REPORT, PLACER_LOG];

  const output = new OutputFolder(folder);
  try {
    const image = config.midi ? flashImage(board, await options.bank()) : undefined;
    for (const [name, contents] of files) output.add(name, contents);
    if (image) output.add(FLASH_IMAGE, image);
    else for (const [name, contents] of hostFiles(config)) output.add(name, contents);
    if (image && family.programOffset !== undefined) output.add(PROGRAM_IMAGE, programImage(config));
    chmodSync(join(output.draft, BUILD_SCRIPT), 0o755);
    const built = await runFlow(options, output.draft, placerTools.length > 0);
    output.commit(results);
    return { ...built, bankBytes: image?.length ?? 0 };
  } catch (error) {
    if (!(error instanceof CheckFailure)) throw error;
    for (const name of products) rmSync(join(output.draft, name), { force: true });
    output.commit(results);
    if (!(error instanceof Misfit)) throw new CheckFailure(`${error.message} (the logs are in ${folder})`);
    const verdict = error.limit === "timing" ? "misses timing on" : "does not fit";
    throw new CheckFailure(`the design ${verdict} the ${board.title}: ${error.message}; ${adviceFor(error, config)}`);
  } finally {
    output.discard();
  }
}
