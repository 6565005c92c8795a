import { bit, constant, range, unsigned } from "../../hdl/index.ts";
import { type Family, FLASH_CLOCK_TEXT, FLASH_SELECT_TEXT, NETLIST, PROGRAM_IMAGE, SYNTHESIZE } from "./family.ts";
import { type Placer, placeCommand } from "./placer.ts";
import { type PllLimits, pllSetting } from "./pll.ts";

const PARTS = /^iCE40UP5K-(SG48|UWG30)$/;

const PLL: PllLimits = {
  inputDividers: range(1, 17),
  detectorMHz: [10, 133],
  vcoMHz: [533, 1066],
  outputDividers: [2, 4, 8, 16, 32, 64],
  multipliers: [1, 128],
};
/** The loop filter's setting counts how many of these the phase detector's frequency reaches. */
const FILTER_STEPS_MHZ = [0, 17, 26, 44, 66, 101];

/** With the registers in the I/O cells, the flash's timing does not depend on the placement. */
const PIN_TYPES = { doubleRateOutput: 0b010001, invertedOutputRegister: 0b011101, allRegistered: 0b110100 };
const [LOW, HIGH] = [constant(0), constant(1)];

const PLACED = "tonewright.asc";
const BITSTREAM = "tonewright.bin";
const PINS = "tonewright.pcf";

const placer: Placer = {
  command({ part, clock }) {
    const device = ["--up5k", "--package", part.replace(PARTS, "$1").toLowerCase()];
    return ["nextpnr-ice40", ...device, "--freq", `${clock.systemHz / 1e6}`, "--json", NETLIST, "--pcf", PINS];
  },
  placed: { flag: "--asc", file: PLACED },
  pack: ["icepack", PLACED, BITSTREAM],
  sites: { cells: "ICESTORM_LC", blockRams: "ICESTORM_RAM", sprams: "ICESTORM_SPRAM", dsps: "ICESTORM_DSP" },
};

/** The program lies between the bitstream's 104,090 bytes and the end of the flash's second erase block. */
const PROGRAM_OFFSET = 0x1c000;
const PROGRAM_END = 0x20000;
const APPEND_PROGRAM = ["dd", `if=${PROGRAM_IMAGE}`, `of=${BITSTREAM}`, `bs=${PROGRAM_OFFSET}`, "seek=1"] as const;

export const ice40: Family = {
  name: "ice40",
  parts: PARTS,
  bitstreamBytes: () => PROGRAM_END,
  lacksPullDowns: true,
  programOffset: PROGRAM_OFFSET,
  mostCacheWords: 8192,
  clock(m, oscillator, board) {
    const { inputDivider, multiplier, outputDivider, detectorMHz } = pllSetting(board, PLL);
    const pll = m.primitive("pll", "SB_PLL40_PAD", {
      parameters: {
        FEEDBACK_PATH: "SIMPLE",
        DIVR: constant(inputDivider - 1, unsigned(4)),
        DIVF: constant(multiplier - 1, unsigned(7)),
        DIVQ: constant(Math.log2(outputDivider), unsigned(3)),
        FILTER_RANGE: constant(FILTER_STEPS_MHZ.filter((step) => detectorMHz >= step).length, unsigned(3)),
      },
      inputs: { PACKAGEPIN: oscillator, RESETB: HIGH, BYPASS: LOW },
      outputs: { PLLOUTGLOBAL: bit, LOCK: bit },
    });
    return { clock: pll.PLLOUTGLOBAL, locked: pll.LOCK };
  },
  flashClock(m) {
    const { PACKAGE_PIN } = m.primitive("sck_pad", "SB_IO", {
      parameters: { PIN_TYPE: constant(PIN_TYPES.doubleRateOutput, unsigned(6)) },
      inputs: { OUTPUT_CLK: m.clock, CLOCK_ENABLE: HIGH, D_OUT_0: LOW, D_OUT_1: HIGH },
      outputs: { PACKAGE_PIN: bit },
    });
    m.output("flash_sck", PACKAGE_PIN, FLASH_CLOCK_TEXT);
  },
  flashSelect(m, selected) {
    const { PACKAGE_PIN } = m.primitive("cs_pad", "SB_IO", {
      parameters: { PIN_TYPE: constant(PIN_TYPES.invertedOutputRegister, unsigned(6)) },
      inputs: { OUTPUT_CLK: m.clock, CLOCK_ENABLE: HIGH, D_OUT_0: selected },
      outputs: { PACKAGE_PIN: bit },
    });
    m.output("flash_cs_n", PACKAGE_PIN, FLASH_SELECT_TEXT);
  },
  pad: (m, name, { pin, level, driven }) =>
    m.primitive(name, "SB_IO", {
      parameters: { PIN_TYPE: constant(PIN_TYPES.allRegistered, unsigned(6)), PULLUP: HIGH },
      inputs: {
        PACKAGE_PIN: pin,
        INPUT_CLK: m.clock,
        OUTPUT_CLK: m.clock,
        CLOCK_ENABLE: HIGH,
        OUTPUT_ENABLE: driven,
        D_OUT_0: level,
      },
      outputs: { D_IN_0: bit },
    }).D_IN_0,
  templates: { [PINS]: "pins.pcf" },
  // A new Yosys maps for speed, and without -device it assumes the delays of the faster HX parts.
  synthesis: "synth_ice40 -device u -dsp -spram",
  cells: {
    luts: /^SB_LUT4$/,
    flipFlops: /^SB_DFF/,
    blockRams: /^SB_RAM40_4K/,
    largeRams: /^SB_SPRAM/,
    dsps: /^SB_MAC16$/,
  },
  placer,
  flow: (board, hasProgram) => [
    SYNTHESIZE,
    placeCommand(placer, board),
    placer.pack,
    ...(hasProgram ? [APPEND_PROGRAM] : []),
  ],
  bitstream: BITSTREAM,
};
