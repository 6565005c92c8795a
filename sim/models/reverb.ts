/** The reverb, as docs/reverb.md defines it. It runs in every frame of a song, so its loops touch typed arrays only. */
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
import { floated, saturated } from "./float.ts";

const { linearBits, mantissaBits } = DEFAULT_FLOAT;
const K = ALL_PASS_GAIN;
const UNDAMPED = Int32Array.from({ length: 16 }, (_, damping) => undampedGain(damping));

/** The lines share one ring, each this far after the last. The odd number keeps them apart in the processor's cache. */
const SPACING = 2609;
const RING = 32768;
const WRAP = RING - 1;
const DIFFUSED = ALL_PASS_DELAYS.length;
const FIRST_TANK = DIFFUSED + 1;
const TANK_LINES = TANK.length;
const LINES = FIRST_TANK + TANK_LINES;

function placeOf(line: number, age: number): number {
  return line * SPACING + age;
}

const ALL_PASS_ENDS = Int32Array.from(ALL_PASS_DELAYS, (delay, line) => placeOf(line, delay));
const TANK_ENDS = TANK.map(({ length }, i) => placeOf(FIRST_TANK + i, length));
const FIRST_ENDS = Int32Array.from(TANK, ({ from }) => TANK_ENDS[from[0]]);
const SECOND_ENDS = Int32Array.from(TANK, ({ from }) => TANK_ENDS[from[1]]);
const INPUTS = Int32Array.from(TANK, ({ input }) => placeOf(DIFFUSED, input));
const SIGNS = Int32Array.from(TANK, ({ sign }) => sign);
const OUTPUTS = Int32Array.from(TANK, ({ output }, i) => placeOf(FIRST_TANK + i, output));

/** value * gain / 4096, rounded down, plus 1 if negative. In two halves, so that it stays within 32 bits. */
function tap(value: number, gain: number): number {
  const floor = (Math.imul(value >> 12, gain) + (Math.imul(value & 4095, gain) >> 12)) | 0;
  return (floor + (floor >>> 31)) | 0;
}

export class ReverbModel {
  left = 0;
  right = 0;
  readonly #registers: Record<ReverbRegisterName, number>;
  readonly #ring = new Int32Array(RING);
  /** Each line's sum. Between frames it holds what the line's last conversion lost. */
  readonly #sums = new Int32Array(LINES);
  #now = 0;

  /** A reverb just out of reset. */
  constructor(room: ReverbOptions, sampleRate: number) {
    this.#registers = reverbSettings(room, sampleRate);
  }

  /** `value` is already cut to the register's width. */
  write(name: ReverbRegisterName, value: number): void {
    this.#registers[name] = value;
  }

  /** Makes `left` and `right` for a frame, from the last frame's send: 18 bits, and 0 after reset. */
  step(send: number): void {
    this.#now = (this.#now - 1) & WRAP;
    this.#diffuse(send);
    this.#circulate();
    this.#store();
    this.left = this.#listen(0);
    this.right = this.#listen(1);
  }

  #diffuse(send: number): void {
    const ring = this.#ring;
    const sums = this.#sums;
    const now = this.#now;
    sums[0] += (send << 7) + (send >>> 31);
    for (let line = 0; line < DIFFUSED; line++) {
      const end = now + ALL_PASS_ENDS[line];
      const delayed = ring[(end + 1) & WRAP];
      sums[line] += tap(ring[end & WRAP], K);
      sums[line + 1] += delayed + (delayed >>> 31) + tap(ring[(now + line * SPACING + 1) & WRAP], -K);
    }
  }

  #circulate(): void {
    const ring = this.#ring;
    const sums = this.#sums;
    const now = this.#now;
    const { reverb_decay: decay, reverb_damping: damping } = this.#registers;
    const feedback = (decay * UNDAMPED[damping]) >> 10;
    for (let i = 0; i < TANK_LINES; i += 2) {
      const first = tap(ring[(now + FIRST_ENDS[i]) & WRAP], feedback);
      const second = ring[(now + SECOND_ENDS[i]) & WRAP];
      sums[FIRST_TANK + i] += first + tap(second, feedback);
      sums[FIRST_TANK + i + 1] += first + tap(second, ~feedback);
    }
    for (let i = 0; i < TANK_LINES; i++) {
      const input = Math.imul(SIGNS[i], ring[(now + INPUTS[i]) & WRAP]);
      // The pole is in 16ths, so this product fits 32 bits as it is.
      const own = Math.imul(ring[(now + (FIRST_TANK + i) * SPACING + 1) & WRAP], damping) >> 4;
      sums[FIRST_TANK + i] += input + (input >>> 31) + own + (own >>> 31);
    }
  }

  #store(): void {
    const ring = this.#ring;
    const sums = this.#sums;
    const now = this.#now;
    for (let line = 0; line < LINES; line++) {
      const wanted = saturated(sums[line], linearBits);
      const stored = floated(wanted, mantissaBits);
      sums[line] = wanted - stored;
      ring[(now + line * SPACING) & WRAP] = stored;
    }
  }

  #listen(side: number): number {
    const gain = this.#registers.reverb_level << 5;
    let sum = 256;
    for (let i = side; i < TANK_LINES; i += 2) sum = (sum + tap(this.#ring[(this.#now + OUTPUTS[i]) & WRAP], gain)) | 0;
    return saturated(sum, linearBits) >> 9;
  }
}
