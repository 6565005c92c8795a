import { hostRegisters } from "../blocks/control/host-registers.ts";
import { registerWriter } from "../blocks/control/register-writer.ts";
import { frameSequencer } from "../blocks/control/sequencer.ts";
import { busAddressBits, wishboneSlave } from "../blocks/control/wishbone.ts";
import { masterVolume } from "../blocks/mix/master.ts";
import { probe } from "../blocks/probe.ts";
import { configProps } from "../blocks/slot.ts";
import { anyOf, bit, component, unsigned } from "../hdl/index.ts";
import { voicePipeline } from "./voices.ts";

export const chip = component("chip", configProps, ({ config }, m) => {
  const props = { config };
  const ready = m.input("frame_ready");
  const sequencer = m.instance("sequencer", frameSequencer, { controller: false }, { frame_ready: ready });
  const wb = {
    cyc: m.input("wb_cyc_i"),
    stb: m.input("wb_stb_i"),
    we: m.input("wb_we_i"),
    adr: m.input("wb_adr_i", unsigned(busAddressBits(config.busMemory))),
    dat: m.input("wb_dat_i", unsigned(32)),
  };
  const bus = m.instance("bus", wishboneSlave, props, { wb, idle: sequencer.idle });
  const { reg, clearing } = m.instance("writer", registerWriter, { voices: config.voices }, { access: bus.access });
  const voices = m.instance("voices", voicePipeline, props, {
    start: sequencer.start,
    clearing,
    reg,
    idle: sequencer.idle,
  });
  const { status, position, envelope, events } = voices;
  const host = m.instance("host", hostRegisters, props, { reg, status, position, envelope, event: events });
  m.connect("bus", { read_data: host.readData });
  m.output("wb_dat_o", bus.data);
  m.output("wb_ack_o", bus.ack);
  m.output("irq", host.irq);
  if (voices.mem) {
    m.outputs("mem", voices.mem);
    m.connect("voices", { mem: m.inputs("mem", { ack: bit, rdata: unsigned(16) }) });
  }
  const master = m.instance("master", masterVolume, props, {
    begin_frame: sequencer.start,
    start: sequencer.mixed,
    reg,
    mix: voices.mix,
  });
  m.connect("sequencer", {
    clearing,
    blocked: anyOf(bus.locked, host.hold),
    voices_done: voices.done,
    busy: false,
    master_done: master.done,
  });
  m.output("frame_valid", sequencer.offering);
  const left = m.output("frame_left", master.left),
    right = m.output("frame_right", master.right);
  const made = m.reg("made", master.done, { reset: 0 });
  probe(m, "mix_left", voices.mix.left, master.done);
  probe(m, "mix_right", voices.mix.right, master.done);
  probe(m, "left", left, made);
  probe(m, "right", right, made);
});
