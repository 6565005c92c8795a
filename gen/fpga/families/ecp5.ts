import { bit, constant } from "../../hdl/index.ts";
import { InputError } from "../../spec/errors.ts";
import { fabricPads } from "./fabric-pads.ts";
import { type Family, NETLIST, SYNTHESIZE } from "./family.ts";
import { type Placer, placeCommand } from "./placer.ts";

const PARTS = /^LFE5U-(12|25|45|85)F-([678])BG(256|381|554|756)[CI]$/;
const PINS = "tonewright.lpf";
const PLACED = "tonewright.config";
const BITSTREAM = "tonewright.bit";

interface Die {
  readonly frames: number;
  readonly frameBits: number;
  readonly blockRams: number;
}

/** As Project Trellis has them. A 12F is a 25F's die, and the open tools use all of it. */
const SMALL_DIE: Die = { frames: 7562, frameBits: 592, blockRams: 56 };
const DIES: Record<string, Die> = {
  12: SMALL_DIE,
  25: SMALL_DIE,
  45: { frames: 9470, frameBits: 848, blockRams: 108 },
  85: { frames: 13_294, frameBits: 1136, blockRams: 208 },
};
/** A checksum and a byte of padding. */
const FRAME_TRAILER_BYTES = 3;
/** 18 Kibit, and the commands that load them. */
const BLOCK_RAM_BYTES = 2304 + 24;

function dieOf(part: string): Die {
  return DIES[part.replace(PARTS, "$1")];
}

const placer: Placer = {
  command({ part }) {
    const [, size, speed, balls] = PARTS.exec(part) ?? [];
    const device = [`--${size}k`, "--speed", speed, "--package", `CABGA${balls}`];
    return ["nextpnr-ecp5", ...device, "--json", NETLIST, "--lpf", PINS];
  },
  placed: { flag: "--textcfg", file: PLACED },
  pack: ["ecppack", "--compress", PLACED, BITSTREAM],
  sites: { cells: "TRELLIS_COMB", blockRams: "DP16KD", dsps: "MULT18X18D" },
  optional: true,
};

export const ecp5: Family = {
  name: "ecp5",
  parts: PARTS,
  ownsFlashClock: true,
  bitstreamBytes(part) {
    const { frames, frameBits, blockRams } = dieOf(part);
    return frames * (frameBits / 8 + FRAME_TRAILER_BYTES) + blockRams * BLOCK_RAM_BYTES;
  },
  rams: dieOf,
  clock(_, oscillator, { clock, title }) {
    if (clock.hz === clock.systemHz) return { clock: oscillator, locked: constant(1) };
    throw new InputError(`${title}: an ECP5 runs from its oscillator, so clock.systemHz must equal clock.hz`);
  },
  flashClock(m) {
    m.primitive("sck_pad", "USRMCLK", { inputs: { USRMCLKI: m.clock.not(), USRMCLKTS: m.reset } });
  },
  ...fabricPads((m, name, { pin, level, floating }) => {
    const inputs = { B: pin, I: level, T: floating };
    return m.primitive(name, "BB", { inputs, outputs: { O: bit } }).O;
  }),
  templates: { [PINS]: "pins.lpf" },
  synthesis: "synth_ecp5",
  cells: {
    luts: /^(LUT4|CCU2C)$/,
    flipFlops: /^TRELLIS_FF$/,
    blockRams: /^P?DPW?16KD$/,
    lutRams: /^TRELLIS_DPR16X4$/,
    dsps: /^MULT18X18D$/,
  },
  placer,
  flow: (board) => [SYNTHESIZE, placeCommand(placer, board), placer.pack],
  bitstream: BITSTREAM,
};
