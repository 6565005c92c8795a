/** A board and a chip, as the files that an FPGA's tools take. */
import { type CheckedDesign, type Design, elaborate, emitVerilog } from "../hdl/index.ts";
import { renderTemplate } from "../hdl/templates.ts";
import { apartFromSystem, type Config, hasSampleMemory, resolveConfig } from "../spec/config.ts";
import { InputError } from "../spec/errors.ts";
import type { Board } from "./board-schema.ts";
import { boardTop } from "./board-top.ts";
import { MEMORIES_IN_LOGIC, NETLIST, SYNTHESIS_SCRIPT } from "./families/family.ts";
import { familyOf } from "./families/index.ts";
import { withinBlockRams } from "./lut-rams.ts";
import { pinsOf } from "./pins.ts";
import { serialTop } from "./serial-top.ts";

/** Enough to ride out the work of a chord, and to cull voices in time. */
const LEAST_RING_FRAMES = 64;
const SERIAL_BUS = { bus: "wishbone", byteSelect: false, writeQueue: 0 };
export const BUILD_SCRIPT = "build.sh";
export const RTL_FOLDER = "rtl";

/**
 * The chip as a board runs it: at the rate that its clock gives, and with the outputs that it has pins for. With MIDI it
 * has no bus. Without, it has the one that the serial port drives, and every output unless the config names some.
 */
export function boardConfig(board: Board, config: Config): Config {
  const wanted = config.midi || config.outputs.length > 0 ? config.outputs : (["i2s", "deltaSigma"] as const);
  const outputs = wanted.filter((output) => board[output]);
  if (outputs.length === 0) throw new InputError(`${board.title} has pins for none of the config's outputs`);
  const changes = {
    sampleRate: board.clock.systemHz / config.clocksPerFrame,
    ringFrames: Math.max(config.ringFrames, LEAST_RING_FRAMES),
    ...(config.midi ? { bus: "none" } : { ...SERIAL_BUS, busMemory: hasSampleMemory(config) }),
    outputs,
  };
  return resolveConfig({ ...apartFromSystem(config), ...changes }, `the config on the ${board.title}`);
}

/** What a user asked for, in the config or the board file, and the board does not give. */
export function leftOut(board: Board, config: Config): string[] {
  const { midi, bus, memory, outputs, audioClock, clockHz } = config;
  const { lacksPullDowns, mostCacheWords = board.cacheWords } = familyOf(board);
  const omissions = [
    ...outputs.map((output) => !board[output] && `the output ${output}, for which it has no pins`),
    bus !== (midi ? "none" : SERIAL_BUS.bus) &&
      `the bus ${bus}, as it is played over ${midi ? "MIDI" : "its serial port"}`,
    memory.kind !== "port" && `the memory ${memory.kind}, as it has its own`,
    audioClock && "audioClock, as it has one clock",
    clockHz !== undefined && clockHz !== board.clock.systemHz && `clockHz, as it runs at ${board.clock.systemHz} Hz`,
    midi && board.cacheWords > mostCacheWords && `all but ${mostCacheWords} words of the cache, for want of room`,
    lacksPullDowns && board.button?.active === "high" && "the button's pull-down, which the part lacks: fit a resistor",
  ];
  return omissions.flatMap((omission) => (omission ? [`the ${board.title} leaves out ${omission}`] : []));
}

/** `config` comes from `boardConfig`. */
export function boardDesign(board: Board, config: Config): CheckedDesign {
  const design = elaborate(
    config.midi ? boardTop : serialTop,
    { board, config },
    { top: `${config.prefix}_board`, prefix: config.prefix },
  );
  const rams = familyOf(board).rams?.(board.part);
  return rams ? withinBlockRams(design, rams.blockRams) : design;
}

/** Path to text: the Verilog, the constraints, and the scripts that make a bitstream of them. */
export function projectFiles(board: Board, design: Design): Map<string, string> {
  const family = familyOf(board);
  const rtl = new Map([...emitVerilog(design)].map(([name, text]) => [`${RTL_FOLDER}/${name}`, text]));
  const ports = design.modules.at(-1)?.signals.filter(({ direction }) => direction) ?? [];
  const kind = ports.some(({ name }) => name === "serial_rx") ? "serial" : "midi";
  const context = {
    board,
    top: design.top,
    sources: [...rtl.keys()],
    pins: pinsOf(board, kind).filter(({ port }) => ports.some(({ name }) => name === port.replace(/\[.*/, ""))),
    oscillatorPeriod: (1e9 / board.clock.hz).toFixed(3),
    synthesis: family.synthesis,
    netlist: NETLIST,
    memoriesInLogic: MEMORIES_IN_LOGIC,
    flow: family.flow(board, kind === "midi"),
    bitstream: family.bitstream,
  };
  const templates = { ...family.templates, [SYNTHESIS_SCRIPT]: SYNTHESIS_SCRIPT, [BUILD_SCRIPT]: BUILD_SCRIPT };
  const rendered = Object.entries(templates).map(
    ([name, template]) => [name, renderTemplate(`board/${template}.njk`, context)] as const,
  );
  return new Map([...rtl, ...rendered]);
}
