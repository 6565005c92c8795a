import { InputError } from "../../gen/spec/errors.ts";
import { ADDRESS_BITS } from "../../gen/spec/registers.ts";

export const MEMORY_WORDS = 2 ** ADDRESS_BITS;
export const ADDRESS_MASK = (1 << ADDRESS_BITS) - 1;

/** All zeros. The system backs only the pages that get written. */
export function emptyMemory(): Int16Array {
  return new Int16Array(MEMORY_WORDS);
}

export function loadMemory(memory: Int16Array, address: number, words: Uint16Array): void {
  if (address < 0 || address + words.length > memory.length)
    throw new InputError(`${words.length} words at address ${address} do not fit sample memory's ${memory.length}`);
  memory.set(words, address);
}
