import { memoryArbiter } from "../blocks/memory/arbiter.ts";
import { type Builder, bit, unsigned, type Value } from "../hdl/index.ts";
import type { Config } from "../spec/config.ts";

type Signals = Readonly<Record<string, Value>>;

export interface MemoryClients {
  voices: Signals;
  controller?: Signals;
  bus?: Signals;
  /** What the arbiter weighs the bus's claim by. */
  pressure?: { fill: Value; priority: Signals; rendering: Value };
}

/** The chip's sample memory pins, shared among the instances `voices`, `controller` and `bus`. */
export function memoryPort(m: Builder, config: Config, { pressure, ...clients }: MemoryClients): void {
  const ack = m.input("mem_ack", bit, "One clock for each request, in its first clock or any later one.");
  const rdata = m.input("mem_rdata", unsigned(16), "Read only with mem_ack.");
  const shared = clients.controller || clients.bus;
  const arbiter = shared && m.instance("arbiter", memoryArbiter, { config }, { ...clients, ...pressure, mem_ack: ack });
  m.outputs("mem", arbiter?.mem ?? clients.voices);
  m.connect("voices", { mem: { ack: arbiter?.voicesAck ?? ack, rdata } });
  if (clients.controller) m.connect("controller", { mem: { ack: arbiter?.controllerAck, rdata } });
  if (clients.bus) m.connect("bus", { memory: { ack: arbiter?.busAck, rdata } });
}
