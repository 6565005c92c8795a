/** The reverb, as docs/reverb.md defines it. The tank's lines are longer than a block, so each line runs one alone. */
import { DEFAULT_FLOAT } from "../../gen/spec/float-format.ts";
import {
  ALL_PASS_DELAYS,
  ALL_PASS_GAIN,
  type ReverbRegisterName,
  reverbSettings,
  TANK,
  undampedGain,
} from "../../gen/spec/reverb.ts";
import type { ReverbOptions } from "../../gen/spec/synthesis-options.ts";
import * as block from "./block.ts";
import * as float from "./float.ts";

const { BLOCK_FRAMES, saturate } = block;
const { floated } = float;
const { linearBits, mantissaBits } = DEFAULT_FLOAT;
const K = ALL_PASS_GAIN / 4096;

const DIFFUSED = ALL_PASS_DELAYS.length;
const FIRST_TANK = DIFFUSED + 1;
const LINES = FIRST_TANK + TANK.length;
/** Each line is a strip of frames, oldest first. When the strips are full, this much of their past moves to the front. */
const PAST = Math.max(...TANK.map(({ length }) => length));
const STRIP = PAST + 4 * BLOCK_FRAMES;

/** What goes into the next line of the diffuser, in each frame of the block. */
const INFLOW = new Int32Array(BLOCK_FRAMES);

/** inward(value * gain), for a gain of whole 4096ths: adding half of one and dropping the fraction does just that. */
function tap(value: number, gain: number): number {
  return (value * gain + 1 / 8192) | 0;
}

/** tap(value, 1). */
function whole(value: number): number {
  return (value + (value >>> 31)) | 0;
}

export class ReverbModel {
  readonly #registers: Record<ReverbRegisterName, number>;
  readonly #strips = new Int32Array(LINES * STRIP);
  /** What each line's last conversion lost. */
  readonly #errors = new Int32Array(LINES);
  /** Where the block starts in each strip. */
  #now = PAST;

  /** A reverb just out of reset. */
  constructor(room: ReverbOptions, sampleRate: number) {
    this.#registers = reverbSettings(room, sampleRate);
  }

  /** `value` is already cut to the register's width. */
  write(name: ReverbRegisterName, value: number): void {
    this.#registers[name] = value;
  }

  /** Makes up to a block of `left` and `right`. Each of `sends` is the frame before's: 18 bits, and 0 after reset. */
  process(sends: Int32Array, left: Int32Array, right: Int32Array, frames: number): void {
    if (this.#now + frames > STRIP) this.#rewind();
    for (let frame = 0; frame < frames; frame++) INFLOW[frame] = whole(sends[frame] << 7);
    for (let line = 0; line < DIFFUSED; line++) this.#diffuse(line, ALL_PASS_DELAYS[line], K, frames);
    this.#diffuse(DIFFUSED, 1, 0, frames);
    for (let index = 0; index < TANK.length; index++) this.#circulate(index, frames);
    this.#listen(0, left, frames);
    this.#listen(1, right, frames);
    this.#now += frames;
  }

  /** Where the block's first frame finds what a line stored `age` frames before. */
  #place(line: number, age: number): number {
    return line * STRIP + this.#now - age;
  }

  #rewind(): void {
    for (let line = 0; line < LINES; line++)
      this.#strips.copyWithin(line * STRIP, this.#place(line, PAST), this.#place(line, 0));
    this.#now = PAST;
  }

  /** An all-pass. The line after the last one only stores, as one with no gain does. */
  #diffuse(line: number, delay: number, gain: number, frames: number): void {
    const strips = this.#strips;
    const own = this.#place(line, 0);
    const end = this.#place(line, delay);
    let error = this.#errors[line];
    let last = strips[own - 1];
    let delayed = strips[end - 1];
    for (let frame = 0; frame < frames; frame++) {
      const ending = strips[(end + frame) | 0];
      const wanted = saturate((INFLOW[frame] + tap(ending, gain) + error) | 0, linearBits);
      INFLOW[frame] = whole(delayed) + tap(last, -gain);
      delayed = ending;
      last = floated(wanted, mantissaBits);
      error = (wanted - last) | 0;
      strips[(own + frame) | 0] = last;
    }
    this.#errors[line] = error;
  }

  #circulate(index: number, frames: number): void {
    const strips = this.#strips;
    const { from, input, sign } = TANK[index];
    const { reverb_decay: decay, reverb_damping: damping } = this.#registers;
    const feedback = (decay * undampedGain(damping)) >> 10;
    const firstGain = feedback / 4096;
    const secondGain = (index % 2 === 0 ? feedback : -feedback - 1) / 4096;
    const first = this.#place(FIRST_TANK + from[0], TANK[from[0]].length);
    const second = this.#place(FIRST_TANK + from[1], TANK[from[1]].length);
    const diffused = this.#place(DIFFUSED, input);
    const own = this.#place(FIRST_TANK + index, 0);
    let error = this.#errors[FIRST_TANK + index];
    let last = strips[own - 1];
    for (let frame = 0; frame < frames; frame++) {
      const fed = tap(strips[(first + frame) | 0], firstGain) + tap(strips[(second + frame) | 0], secondGain);
      const fresh = whole(Math.imul(strips[(diffused + frame) | 0], sign));
      const wanted = saturate((fed + fresh + error + whole(Math.imul(last, damping) >> 4)) | 0, linearBits);
      last = floated(wanted, mantissaBits);
      error = (wanted - last) | 0;
      strips[(own + frame) | 0] = last;
    }
    this.#errors[FIRST_TANK + index] = error;
  }

  #listen(side: number, wet: Int32Array, frames: number): void {
    const strips = this.#strips;
    const gain = this.#registers.reverb_level / 128;
    const heard = (index: number): number => this.#place(FIRST_TANK + index, TANK[index].output) | 0;
    const [a, b, c, d] = [heard(side), heard(side + 2), heard(side + 4), heard(side + 6)];
    for (let frame = 0; frame < frames; frame++) {
      const early = tap(strips[(a + frame) | 0], gain) + tap(strips[(b + frame) | 0], gain);
      const late = tap(strips[(c + frame) | 0], gain) + tap(strips[(d + frame) | 0], gain);
      wet[frame] = saturate((256 + early + late) | 0, linearBits) >> 9;
    }
  }
}
