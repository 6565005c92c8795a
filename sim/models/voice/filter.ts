import * as block from "../block.ts";
import { INDEX, type VoiceRegisters } from "./registers.ts";

const { SIGNAL, saturate } = block;

/** A state-variable low-pass with trapezoidal integrators. */
export class Filter {
  #band = 0;
  #low = 0;

  start(): void {
    this.#band = 0;
    this.#low = 0;
  }

  apply(frames: number, registers: VoiceRegisters): void {
    const cross = registers[INDEX.filter_cross];
    const direct = registers[INDEX.filter_direct];
    const damping = registers[INDEX.filter_damping];
    let band = this.#band;
    let low = this.#low;
    for (let frame = 0, end = frames | 0; frame < end; frame++) {
      const b = band >> 8;
      const before = low >> 6;
      const v = saturate((SIGNAL[frame] - before) >> 2, 16);
      band = saturate((band + (Math.imul(damping, b) >> 6) + (Math.imul(cross, v) >> 6)) | 0, 24);
      low = saturate((low + (Math.imul(cross, b) >> 6) + (Math.imul(direct, v) >> 6)) | 0, 24);
      SIGNAL[frame] = (before + (low >> 6)) >> 1;
    }
    this.#band = band;
    this.#low = low;
  }
}
