/** Typed access to the registers. Every name, field and choice here is derived from the register map. */
import { InputError } from "./errors.ts";
import type { Field, Register } from "./register-types.ts";
import { GLOBAL_REGISTERS, VOICE_REGISTERS, voiceAddress } from "./registers.ts";

type Globals = typeof GLOBAL_REGISTERS;
type Voice = typeof VOICE_REGISTERS;

type Given<F> = F extends { readonly choices: readonly (infer Choice)[] } ? Choice | number : number | boolean;

/** A whole word, or fields by name. Fields that are not given are 0. */
export type RegisterValue<R extends Register = Register> =
  | number
  | {
      readonly [Name in keyof R["fields"]]?: string extends Name ? number | boolean | string : Given<R["fields"][Name]>;
    };

export type Fields<R extends Register> = Record<keyof R["fields"], number>;

type Readable<Table> = { [Name in keyof Table]: Table[Name] extends { access: "write" } ? never : Name }[keyof Table];
type Writable<Table> = Exclude<
  keyof Table,
  { [N in keyof Table]: Table[N] extends { access: "read" } ? N : never }[keyof Table]
>;

export type VoiceSettings = { readonly [Name in Writable<Voice>]?: RegisterValue<Voice[Name]> };

function codeOf(name: string, field: Field | undefined, given: number | boolean | string): number {
  if (!field) throw new RangeError(`there is no field ${name}`);
  const code = typeof given === "string" ? (field.choices?.indexOf(given) ?? -1) : Number(given);
  const least = field.signed && typeof given !== "string" ? -(2 ** (field.width - 1)) : 0;
  if (!Number.isInteger(code) || code < least || code >= least + 2 ** field.width)
    throw new RangeError(`field ${name} cannot hold ${given}`);
  return code & (2 ** field.width - 1);
}

export function pack<R extends Register>(register: R, value: RegisterValue<R>): number {
  if (typeof value === "number") return value >>> 0;
  let word = 0;
  for (const [name, given] of Object.entries<number | boolean | string | undefined>(value)) {
    if (given !== undefined) word |= codeOf(name, register.fields[name], given) << register.fields[name].offset;
  }
  return word >>> 0;
}

export function unpack<R extends Register>(register: R, word: number): Fields<R> {
  const fields = Object.entries(register.fields).map(([name, { offset, width, signed }]) => {
    const atTop = word << (32 - offset - width);
    return [name, signed ? atTop >> (32 - width) : atTop >>> (32 - width)];
  });
  return Object.fromEntries(fields);
}

export const LOWEST_PITCH = 2 ** -12;
export const HIGHEST_PITCH = 8;

/** The PITCH nearest to `ratio` samples a frame. */
export function pitchOf(ratio: number): number {
  if (!(ratio >= LOWEST_PITCH && ratio <= HIGHEST_PITCH))
    throw new InputError(`a pitch of ${ratio} is outside the chip's range, 1/${1 / LOWEST_PITCH} to ${HIGHEST_PITCH}`);
  const octave = Math.floor(Math.log2(ratio));
  // A frequency number that rounds up to 4096 carries into the octave, as it should.
  return ((octave + 12) << 12) + Math.round((ratio / 2 ** octave - 1) * 4096);
}

/** What a PITCH adds to the phase in each frame, in 65,536ths of a sample. */
export function stepOf(pitch: number): number {
  const { fn, oct } = unpack(VOICE_REGISTERS.pitch, pitch);
  return ((4096 + fn) << oct) >> 8;
}

/** Addresses count words. */
export interface Bus {
  write(address: number, value: number): void;
  read(address: number): number | Promise<number>;
}

export class Registers {
  constructor(private readonly bus: Bus) {}

  write<Name extends Writable<Globals>>(name: Name, value: RegisterValue<Globals[Name]>): void {
    this.bus.write(GLOBAL_REGISTERS[name].index, pack(GLOBAL_REGISTERS[name], value));
  }

  async read<Name extends Readable<Globals>>(name: Name): Promise<Fields<Globals[Name]>> {
    return unpack(GLOBAL_REGISTERS[name], await this.bus.read(GLOBAL_REGISTERS[name].index));
  }

  /** Writes in the order given. */
  writeVoice(voice: number, settings: VoiceSettings): void {
    for (const [name, value] of Object.entries(settings) as [keyof Voice, RegisterValue | undefined][]) {
      if (value !== undefined) this.bus.write(voiceAddress(voice, name), pack<Register>(VOICE_REGISTERS[name], value));
    }
  }

  async readVoice<Name extends Readable<Voice>>(voice: number, name: Name): Promise<Fields<Voice[Name]>> {
    return unpack(VOICE_REGISTERS[name], await this.bus.read(voiceAddress(voice, name)));
  }
}
