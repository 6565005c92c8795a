import { allOf, bit, bitsFor, component, concat, mux, unsigned, z } from "../../hdl/index.ts";
import { ADDRESS_BITS } from "../../spec/registers.ts";
import { LINES } from "./flash-protocol.ts";
import { FLASH_ADDRESS, flashProps, flashReader, WAKE_BITS, WORD } from "./flash-reader.ts";

/** A burst gives way to another miss after the least, and ends by itself after the most. Powers of two. */
const BURST_WORDS = { least: 8, most: 32 };

export const cacheWords = z.literal([1024, 2048, 4096, 8192, 2 ** WAKE_BITS]);

export const flashCache = component("flash_cache", flashProps.extend({ words: cacheWords }), (props, m) => {
  const { words: depth, ...flashOptions } = props;
  m.describe(`Sample memory out of an SPI flash. The cache is direct-mapped with a tag for every word, so it has no lines:
    a miss starts a burst at that word, the request is looked up until it hits, and the burst runs on as prefetch. A hit
    is answered in the next clock, or the one after if a word from the flash took the RAMs' one port.`);
  const mem = m.inputs("mem", { req: bit, addr: unsigned(ADDRESS_BITS) });
  const wanted = m.wire("wanted", mem.addr.low(FLASH_ADDRESS.width));
  const flash = m.instance("reader", flashReader, flashOptions, { from: wanted, lines: m.input("lines", LINES) });

  m.comment("While the flash wakes, its address sweeps the tags and marks them empty.");
  const indexBits = bitsFor(depth);
  const write = m.wire("storing", flash.valid.or(flash.waking));
  const port = { depth, address: m.wire("index", mux(write, flash.address, wanted).low(indexBits)), read: true, write };
  const data = m.singlePortRam("words", { ...port, shape: WORD, data: flash.word });
  const newTag = concat(flash.valid, flash.address.shr(indexBits));
  const tag = m.singlePortRam("tags", { ...port, shape: newTag.shape, data: newTag });

  const looked = m.reg("looked", bit, { reset: 0 });
  const present = m.wire("present", tag.msb.and(tag.low(tag.width - 1).eq(m.reg("wanted_tag", wanted.shr(indexBits)))));
  const ack = m.output("mem_ack", looked.and(present));
  looked.next(allOf(mem.req, write.not(), ack.not()));

  const fetched = m.reg("fetched", unsigned(bitsFor(BURST_WORDS.most)));
  const mayYield = m.wire("may_yield", flash.busy.not().or(fetched.shr(bitsFor(BURST_WORDS.least)).any()));
  const start = m.reg("start", bit, { reset: 0 });
  start.next(allOf(looked, present.not(), mayYield, start.not()));
  fetched.when(start, 0).elseWhen(flash.valid, fetched.wrapAdd(1));
  m.connect("reader", { start, stop: flash.valid.and(fetched.all()) });

  return { mem: { ack, rdata: m.output("mem_rdata", data) }, pins: m.outputs("flash", flash.pins) };
});
