/** A board is one data file. Its strings go into scripts and constraints, so each is held to a plain alphabet. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { parseJson } from "../config/json.ts";
import { parse } from "../spec/config.ts";
import { InputError } from "../spec/errors.ts";
import { PACKAGE_ROOT } from "../system/folders.ts";
import { readText } from "../system/text.ts";
import { familyOf, findFamily, KNOWN_PARTS } from "./families/index.ts";
import { pinsOf } from "./pins.ts";
import { cacheWords } from "./shell/flash-cache.ts";
import { FLASH_MODES } from "./shell/flash-protocol.ts";

const BOARD_VERSION = 1;
const BOARDS_FOLDER = join(PACKAGE_ROOT, "constraints");
const MOST_BYTES = 65_536;
const ERASE_BLOCK = 65_536;
/** All that three address bytes reach. */
const LARGEST_FLASH = 2 ** 24;

const pin = z.preprocess(
  (value) => (typeof value === "number" ? String(value) : value),
  z.string().regex(/^[A-Z]{0,2}\d{1,3}$/, 'expected a pin, such as "35" or "G2"'),
);
const pins = z.array(pin).min(1).max(16);
const switched = z.strictObject({ pin, active: z.enum(["high", "low"]) });
const hertz = z.int().min(1e6).max(400e6);

const schema = z.strictObject({
  version: z.literal(BOARD_VERSION, `this release reads version ${BOARD_VERSION}`),
  title: z.string().regex(/^[\p{L}\p{N} .,+()_-]{1,60}$/u, "expected up to 60 letters, digits, spaces or .,+()_-"),
  part: z.string().refine(findFamily, `expected ${KNOWN_PARTS}`),
  clock: z.strictObject({ pin, hz: hertz, systemHz: hertz }),
  button: switched.optional(),
  led: switched,
  midi: z.strictObject({ din: pin.optional(), usb: pin.optional() }),
  flash: z.strictObject({
    cs: pin,
    sck: pin.optional(),
    io: z.array(pin).length(4),
    mode: z.enum(FLASH_MODES),
    bytes: z.int().min(ERASE_BLOCK).max(LARGEST_FLASH),
    bankOffset: z.int().min(0).multipleOf(ERASE_BLOCK),
  }),
  cacheWords,
  i2s: z.strictObject({ mclk: pin.optional(), lrck: pin, bclk: pin, data: pin }).optional(),
  deltaSigma: z.strictObject({ left: pins, right: pins }).optional(),
  tiedHigh: z.array(pin).max(16).default([]),
  program: z.array(z.string().regex(/^\P{Cc}{1,200}$/u, "expected one line of up to 200 characters")).default([]),
});

export type Board = z.output<typeof schema>;

function conflictIn(board: Board): string | undefined {
  const { flash, midi, part } = board;
  const { ownsFlashClock = false, leastBankOffset = 0 } = familyOf(board);
  if (!midi.din && !midi.usb) return "midi: name a pin for din, for usb or for both";
  if (ownsFlashClock && flash.sck) return `flash.sck: leave it out, as the ${part} has a pin of its own for it`;
  if (!ownsFlashClock && !flash.sck) return "flash.sck: name the pin of the flash's clock";
  if (flash.bankOffset >= flash.bytes) return "flash.bankOffset: it lies past the end of the flash";
  if (flash.bankOffset < leastBankOffset) return `flash.bankOffset: the bitstream takes up to ${leastBankOffset} bytes`;
  const used = new Map<string, string>();
  for (const { port, pin } of pinsOf(board)) {
    if (used.has(pin)) return `pin ${pin} is given to both ${used.get(pin)} and ${port}`;
    used.set(pin, port);
  }
  return undefined;
}

export function parseBoard(text: string, origin: string): Board {
  const board = parse(schema, parseJson(text, origin), origin);
  const conflict = conflictIn(board);
  if (conflict) throw new InputError(`${origin}: ${conflict}`);
  return board;
}

export function boardNames(): string[] {
  return readdirSync(BOARDS_FOLDER).flatMap((name) => name.match(/^(.+)\.json$/)?.[1] ?? []);
}

/** One of the project's boards by its name, or a board file by its path. */
export function loadBoard(nameOrPath: string): Board {
  const names = boardNames();
  const path = names.includes(nameOrPath) ? join(BOARDS_FOLDER, `${nameOrPath}.json`) : nameOrPath;
  if (!existsSync(path)) {
    throw new InputError(`there is no board ${JSON.stringify(path)}: name one of ${names.join(", ")}, or a board file`);
  }
  return parseBoard(readText(path, MOST_BYTES), path);
}

/** The room in the flash above the bitstream. */
export function bankCapacity({ flash }: Board): number {
  return flash.bytes - flash.bankOffset;
}
