import { basename, extname, join } from "node:path";
import { kindOf } from "../gen/bank/sources.ts";
import { bankCapacity, boardNames, loadBoard } from "../gen/fpga/board.ts";
import type { Board } from "../gen/fpga/board-schema.ts";
import { familyOf } from "../gen/fpga/families/index.ts";
import { adviceFor } from "../gen/fpga/flow/advice.ts";
import { type Built, buildBoard, FLASH_IMAGE, missingPlacerTools } from "../gen/fpga/flow/build.ts";
import { BUILD_SCRIPT, boardConfig, boardDesign, leftOut } from "../gen/fpga/project.ts";
import type { Config } from "../gen/spec/config.ts";
import { InputError } from "../gen/spec/errors.ts";
import { shellWord } from "../gen/system/shell.ts";
import { addSelectionOptions, bankImage, type SelectionOptions, selectionOf } from "./bank-option.ts";
import type { Subcommand } from "./command.ts";
import { noticeWarnings } from "./design-warnings.ts";
import { type CommonOptions, configOf, integerBetween } from "./options.ts";
import { notice, progress, status } from "./terminal.ts";

interface Options extends CommonOptions, SelectionOptions {
  readonly board: string;
  readonly bank?: string;
  readonly out?: string;
  readonly seed: number;
}

const TICK_MS = 5000;

function programCommands(board: Board, config: Config, folder: string): string[] {
  const values: Record<string, string> = {
    bitstream: shellWord(join(folder, familyOf(board).bitstream)),
    bank: shellWord(join(folder, FLASH_IMAGE)),
    offset: `0x${board.flash.bankOffset.toString(16)}`,
  };
  const lines = board.program.filter((line) => config.midi || !line.includes("{bank}"));
  return lines.map((line) => line.replace(/\{(bitstream|bank|offset)\}/g, (_, name) => values[name]));
}

function summaryOf(board: Board, config: Config, built: Built, folder: string): string {
  const { placement, synthesis, bankBytes } = built;
  const { luts, flipFlops, blockRams, dsps } = synthesis.cells;
  const sizes = placement
    ? [
        ...Object.values(placement.usage).map(({ noun, used, available }) => [noun, `${used} of ${available}`]),
        ["Fmax", `${placement.fmaxMHz.toFixed(2)} MHz`],
      ]
    : Object.entries({ LUTs: luts, "flip-flops": flipFlops, "block RAMs": blockRams, DSPs: dsps });
  const rows = [
    ...sizes,
    ["clock", `${board.clock.systemHz / 1e6} MHz`],
    ["sample rate", `${config.sampleRate} Hz`],
    ...(config.midi
      ? [["bank", `${bankBytes} of ${bankCapacity(board)} bytes, from byte ${board.flash.bankOffset} of the flash`]]
      : [["serial port", `${board.serial?.baud} baud`]]),
    ...(!config.midi && config.busMemory
      ? [["samples", `${board.serial?.sampleWords} words, which the host loads`]]
      : []),
  ];
  const commands = [
    ...(placement ? [] : [shellWord(join(folder, BUILD_SCRIPT))]),
    ...programCommands(board, config, folder),
  ];
  return [
    `${placement ? "Built" : "Synthesized, but did not place,"} ${config.voices} voices for the ${board.title}:`,
    ...rows.map(([name, value]) => `  ${String(name).padEnd(13)}${value}`),
    ...(commands.length > 0 ? [placement ? "To program the board:" : "To make the bitstream and program it:"] : []),
    ...commands.map((line) => `  ${line}`),
  ].join("\n");
}

export const command: Subcommand<Options> = {
  declare(parser) {
    parser
      .requiredOption("--board <name>", `${boardNames().join(", ")}, or a board file`)
      .option("--bank <file>", "a SoundFont or a built bank (default: the built-in bank)")
      .option("-o, --out <dir>", "where to write (default: out/ and the board's name)")
      .option("--seed <n>", "the placer's seed", integerBetween(0, 2 ** 31 - 1), 1);
    addSelectionOptions(parser);
  },

  async run(options) {
    const board = loadBoard(options.board);
    const asked = await configOf(options, "gm");
    const config = boardConfig(board, asked);
    const folder = options.out ?? join("out", basename(options.board, extname(options.board)));
    if (!config.midi && (options.bank ?? options.for ?? options.programs) !== undefined) {
      throw new InputError(
        "--bank, --for and --programs are for a chip with MIDI: this one gets its samples from its host",
      );
    }
    const selection = selectionOf(options, config);
    const prebuilt = options.bank !== undefined && kindOf(options.bank) === "bank";
    if (selection && prebuilt) {
      throw new InputError(`--for and --programs choose from a SoundFont, and ${options.bank} is a built bank`);
    }
    const maxBytes = prebuilt || options.bank === undefined ? undefined : bankCapacity(board);
    for (const omission of leftOut(board, asked)) notice(omission);
    noticeWarnings(boardDesign(board, config));

    let step = { name: "", since: 0 };
    const onStep = (name: string): void => {
      if (name === step.name) return;
      step = { name, since: performance.now() };
      status(`${name}...`);
    };
    const seconds = (): number => Math.round((performance.now() - step.since) / 1000);
    const ticker = setInterval(() => step.name && progress(`${step.name}: ${seconds()} s`), TICK_MS);
    const bank = (): Promise<Uint16Array> => bankImage(options.bank, config, { maxBytes, selection });
    const built = await buildBoard({ board, config, folder, seed: options.seed, bank, onStep }).finally(() =>
      clearInterval(ticker),
    );

    const missing = missingPlacerTools(board);
    if (missing.length > 0)
      notice(`build would make the bitstream with ${missing.join(" and ")}: see tonewright doctor`);
    for (const memory of built.synthesis.memoriesInLogic) notice(`${memory} did not become block RAM`);
    for (const [kind, noun] of [
      ["blockRams", "block RAMs"],
      ["lutRams", "LUT RAMs"],
    ] as const) {
      const [used, available] = [built.synthesis.cells[kind], familyOf(board).rams?.(board.part)[kind]];
      if (available === undefined || used <= available) continue;
      const advice = adviceFor({ limit: "blockRams" }, config);
      notice(`it may not fit: Yosys takes ${used} ${noun} of the part's ${available}; ${advice}`);
    }
    return {
      text: summaryOf(board, config, built, folder),
      json: {
        board: board.title,
        folder,
        ...built,
        sampleRate: config.sampleRate,
        program: programCommands(board, config, folder),
      },
    };
  },
};
