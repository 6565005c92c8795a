import type { Builder, Value } from "../../hdl/index.ts";
import type { Board } from "../board-schema.ts";
import type { Placer } from "./placer.ts";

export interface Clock {
  readonly clock: Value;
  readonly locked: Value;
}

/** A bidirectional pin, and what to drive it with. */
export interface Pad {
  readonly pin: Value;
  readonly level: Value;
  readonly driven: Value;
}

/** A program and its arguments. Paths are relative to the project's folder. */
export type CommandLine = readonly [string, ...string[]];

export const RESOURCES = ["luts", "flipFlops", "blockRams", "largeRams", "lutRams", "dsps"] as const;
export type Resource = (typeof RESOURCES)[number];

/** All that differs between FPGA families: their cells, their constraint files and their tools. */
export interface Family {
  /** Also the start of its stand-ins' template. */
  readonly name: string;
  /** The parts that it serves. */
  readonly parts: RegExp;
  /** The flash's clock has a dedicated pin, which a board does not name. */
  readonly ownsFlashClock?: boolean;
  /** The most that configuring a part takes of the flash, in bytes. */
  bitstreamBytes(part: string): number;
  /** Its pins have pull-ups only. */
  readonly lacksPullDowns?: boolean;
  /** For parts with too little block RAM for the controller's ROM: the byte of the flash at which its program lies. */
  readonly programOffset?: number;
  /** The largest flash cache that its parts have room for. */
  readonly mostCacheWords?: number;
  /** A part's RAMs, on a family whose LUTs can stand in for block RAM. A placer counts the LUT RAMs itself. */
  rams?(part: string): { readonly blockRams: number; readonly lutRams?: number };
  /** Makes the system clock from the oscillator. */
  clock(m: Builder, oscillator: Value, board: Board): Clock;
  /** Sends the inverse of the system clock to the flash. */
  flashClock(m: Builder): void;
  /** Sends the flash's chip select, through a register. */
  flashSelect(m: Builder, selected: Value): void;
  /** A data pin of the flash, with a register each way. Gives its level. */
  pad(m: Builder, name: string, pad: Pad): Value;
  /** File name to template. */
  readonly templates: Readonly<Record<string, string>>;
  /** The Yosys command, less its top module. */
  readonly synthesis: string;
  /** The cell types that count as each resource. */
  readonly cells: Partial<Record<Resource, RegExp>>;
  /** Only where the tools are open. The others are left to the project's build script. */
  readonly placer?: Placer;
  /** From the project to the bitstream. */
  flow(board: Board, hasProgram: boolean): CommandLine[];
  readonly bitstream: string;
}

export const SYNTHESIS_SCRIPT = "synthesize.ys";
export const PROGRAM_IMAGE = "program.bin";
export const NETLIST = "tonewright.json";
export const MEMORIES_IN_LOGIC = "memories-in-logic.json";
export const SYNTHESIS_LOG = "yosys.log";
export const SYNTHESIZE = ["yosys", "-q", "-l", SYNTHESIS_LOG, "-s", SYNTHESIS_SCRIPT] as const;

export const FLASH_CLOCK_TEXT = "The flash's clock: the inverse of the system clock. It never stops.";
export const FLASH_SELECT_TEXT = "Low while the flash is selected.";
