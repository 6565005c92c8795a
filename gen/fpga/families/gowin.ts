import { bit, constant, range, unsigned } from "../../hdl/index.ts";
import { fabricPads } from "./fabric-pads.ts";
import type { Family } from "./family.ts";
import { FLASH_CLOCK_TEXT } from "./family.ts";
import { type PllLimits, pllSetting } from "./pll.ts";

const PLL: PllLimits = {
  inputDividers: range(1, 65),
  detectorMHz: [3, 500],
  vcoMHz: [500, 1250],
  outputDividers: [2, 4, 8, 16, 32, 48, 64, 80, 96, 112, 128],
  multipliers: [1, 64],
  feedsBackOutput: true,
};

const [LOW, HIGH] = [constant(0), constant(1)];
const [FOUR_LOW, SIX_LOW] = [constant(0, unsigned(4)), constant(0, unsigned(6))];
const UNUSED_PLL_INPUTS = {
  ...{ RESET: LOW, RESET_P: LOW, CLKFB: LOW },
  ...{ FBDSEL: SIX_LOW, IDSEL: SIX_LOW, ODSEL: SIX_LOW, PSDA: FOUR_LOW, DUTYDA: FOUR_LOW, FDLY: FOUR_LOW },
};

export const gowin: Family = {
  name: "gowin",
  parts: /^GW2AR-LV18[A-Z0-9]+\/I\d$/,
  // Uncompressed: 1,342 frames of logic and 768 of block RAM, of 430 bytes each, and the commands around them.
  bitstreamBytes: () => (1342 + 768) * 430 + 256,
  rams: () => ({ blockRams: 46, lutRams: 648 }),
  clock(m, oscillator, board) {
    const { inputDivider, multiplier, outputDivider } = pllSetting(board, PLL);
    const pll = m.primitive("pll", "rPLL", {
      parameters: {
        DEVICE: "GW2AR-18C",
        FCLKIN: `${board.clock.hz / 1e6}`,
        IDIV_SEL: inputDivider - 1,
        FBDIV_SEL: multiplier - 1,
        ODIV_SEL: outputDivider,
      },
      inputs: { CLKIN: oscillator, ...UNUSED_PLL_INPUTS },
      outputs: { CLKOUT: bit, LOCK: bit },
    });
    return { clock: pll.CLKOUT, locked: pll.LOCK };
  },
  flashClock(m) {
    const inputs = { CLK: m.clock, D0: LOW, D1: HIGH, TX: LOW };
    m.output("flash_sck", m.primitive("sck_pad", "ODDR", { inputs, outputs: { Q0: bit } }).Q0, FLASH_CLOCK_TEXT);
  },
  ...fabricPads((m, name, { pin, level, floating }) => {
    const inputs = { IO: pin, I: level, OEN: floating };
    return m.primitive(name, "IOBUF", { inputs, outputs: { O: bit } }).O;
  }),
  templates: { "tonewright.cst": "pins.cst", "tonewright.sdc": "timing.sdc", "build.tcl": "gowin.tcl" },
  // Older releases of Yosys would put a second buffer on the flash's pins, and take minutes to name wide LUTs.
  synthesis: "synth_gowin -noiopads -nowidelut",
  cells: {
    luts: /^(LUT[1-4]|ALU)$/,
    flipFlops: /^DFF/,
    blockRams: /^(SP|SDP|DP)(X9)?B?$/,
    lutRams: /^RAM16/,
    dsps: /^MULT/,
  },
  flow: () => [["gw_sh", "build.tcl"]],
  bitstream: "impl/pnr/tonewright.fs",
};
