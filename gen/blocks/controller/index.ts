import { allOf, bit, component, concat, constant, mux, unsigned, type Value, z } from "../../hdl/index.ts";
import { STATUS, TAG } from "../../spec/instruction-set.ts";
import { voicesProp } from "../common/beat.ts";
import { MEMORY_TEXTS } from "../common/port-texts.ts";
import { DATA_BITS, REGISTER_TEXTS, registerShapes } from "../common/register-port.ts";
import { WORD } from "./alu.ts";
import { bankReader } from "./bank-reader.ts";
import { flagOf, processor } from "./processor.ts";
import { programRam, programRom } from "./program-memory.ts";

export const MIDI_TEXTS = {
  valid: "A MIDI byte is waiting. Read with midi_ready.",
  data: "That byte. Valid with midi_valid.",
  ready: "High for one clock before each frame: takes the byte, if there is one.",
  active: "High while a voice sounds.",
  bank_error: "High from boot if sample memory holds no bank that this chip can play.",
  overload: "High while voices are being culled to prevent an underflow.",
};

const props = z.object({
  voices: voicesProp,
  code: z.array(z.int()),
  comments: z.array(z.string()),
  /** The word of sample memory from which the program is loaded after reset. Without it, the program is a ROM. */
  programAddress: z.int().optional(),
});

export const midiController = component("controller", props, ({ voices, code, comments, programAddress }, m) => {
  m.describe(`Plays MIDI from the bank in sample memory. While the voices sound, its program computes register writes and
    queues them. In the write period before each frame, it makes those writes, reads whether the voice that is next
    due for a control update still plays, and takes one MIDI byte. The first write period lasts until it has booted.`);
  const running = m.input(
    "running",
    bit,
    "While low, the program is held at its start. An open memory request still ends.",
  );
  const writePeriod = m.input("write_period", bit, "High while the controller may use the registers, until done.");
  const playing = m.input("playing", bit, "The voice is playing. Valid two clocks after it is on reg_voice.");
  const ringLow = m.input("ring_low", bit, "High while an underflow threatens: the quietest voices are culled.");
  const midi = m.inputs("midi", { valid: bit, data: unsigned(8) }, MIDI_TEXTS);
  const mem = m.inputs("mem", { ack: bit, rdata: WORD }, MEMORY_TEXTS);

  const loader =
    programAddress === undefined
      ? undefined
      : m.instance("program", programRam, { code, from: programAddress }, { mem });
  const instruction = loader?.instruction ?? m.instance("program", programRom, { code, comments });
  const halted = m.wire("halted", m.reset.or(running.and(loader?.ready ?? true).not()));
  const flags = [
    mux(playing, constant(STATUS.playing, WORD), 0),
    mux(ringLow, constant(STATUS.overload, WORD), 0),
    mux(midi.valid, midi.data.extend(WORD.width).or(STATUS.hasByte), 0),
  ];
  const status = m.wire(
    "status",
    flags.reduce((all, flag) => all.or(flag)),
  );
  const { fetch, result, port, write } = m.instance(
    "cpu",
    processor,
    { voices },
    {
      instruction,
      rst: halted,
      write_period: writePeriod,
      status,
    },
  );
  m.connect("program", { fetch });
  const seek = { high: port.bank_high, low: port.bank_low };
  const reader = m.instance("reader", bankReader, {}, { seek, advance: port.bank_advance, data: result, mem });
  m.connect("cpu", { bank: { busy: reader.mem.req, word: reader.word } });

  const finishing = m.reg("finishing", bit, { reset: 0 });
  // Without a program, each write period ends at once, and the frames are silent.
  finishing.next(loader ? port.finish.or(allOf(loader.stale, writePeriod, finishing.not())) : port.finish);
  const request = loader && {
    req: loader.mem.req.or(reader.mem.req),
    addr: mux(loader.mem.req, loader.mem.addr, reader.mem.addr),
  };
  const lamp = (name: keyof typeof MIDI_TEXTS, enable: Value, value: Value): Value => {
    const lit = m.reg(`${name}_lit`, bit, { reset: 0 });
    lit.when(running.not(), 0).elseWhen(enable, value);
    return m.output(name, lit, MIDI_TEXTS[name]);
  };
  const shapes = registerShapes(voices);
  const topByte = m.reg("top_byte", write.data.low(DATA_BITS - WORD.width), { enable: write.valid, reset: 0 });
  const reg = {
    write: write.valid.and(flagOf(write.tag, TAG.prefix).not()),
    global: flagOf(write.tag, TAG.global),
    voice: write.tag.low(shapes.voice.width),
    index: write.tag.shr(TAG.indexShift).low(shapes.index.width),
    data: concat(topByte, write.data),
  };
  return {
    done: m.output("done", finishing, "High for one clock: ends the write period."),
    midiReady: m.output("midi_ready", finishing, MIDI_TEXTS.ready),
    reg: m.outputs("reg", reg, REGISTER_TEXTS),
    mem: m.outputs("mem", request ?? reader.mem, MEMORY_TEXTS),
    active: lamp("active", port.active, result.bit(0)),
    bankError: lamp("bank_error", loader?.stale.or(port.bank_error) ?? port.bank_error, constant(1)),
    overload: lamp("overload", finishing, ringLow),
  };
});
