import { busAddressBits, wishboneSlave } from "../blocks/control/wishbone.ts";
import { type Builder, bit, unsigned, type Value } from "../hdl/index.ts";
import type { Config } from "../spec/config.ts";

/** The chip's Wishbone pins, and the slave behind them. */
export function hostPort(m: Builder, config: Config, idle: Value) {
  const wb = {
    cyc: m.input("wb_cyc_i", bit, "Wishbone B4 classic. Accesses in one cycle fall between the same two frames."),
    stb: m.input("wb_stb_i"),
    we: m.input("wb_we_i"),
    adr: m.input("wb_adr_i", unsigned(busAddressBits(config.busMemory)), "Counts 32-bit words."),
    dat: m.input("wb_dat_i", unsigned(32)),
  };
  const bus = m.instance("bus", wishboneSlave, { config }, { wb, idle });
  m.output("wb_dat_o", bus.data);
  m.output("wb_ack_o", bus.ack);
  return bus;
}
