/** The half-wave oscillator and the plucked string, as sources of a voice. */
import type { StringOptions } from "../../../gen/spec/synthesis-options.ts";
import { SIGNAL } from "../block.ts";
import type { HalfWaveModel } from "../half-wave.ts";
import { StringModel } from "../plucked-string.ts";
import { INDEX, type VoiceRegisters } from "./registers.ts";
import type { VoiceSource } from "./source.ts";

export class HalfWaveSource implements VoiceSource {
  constructor(
    private readonly registers: VoiceRegisters,
    private readonly oscillator: HalfWaveModel,
  ) {}

  start(): void {}

  render(frames: number, phase: number, step: number): number {
    const wave = this.registers[INDEX.wave];
    for (let frame = 0; frame < frames; frame++)
      SIGNAL[frame] = this.oscillator.sample(wave, phase + (frame + 1) * step);
    return frames;
  }
}

export class StringSource implements VoiceSource {
  #string?: StringModel;

  /** A voice with no delay line has no `options`, and is silent. */
  constructor(
    private readonly registers: VoiceRegisters,
    private readonly options?: StringOptions,
  ) {}

  start(): void {
    this.#string = this.options && new StringModel(this.options);
  }

  render(frames: number): number {
    const settings = {
      string_period: this.registers[INDEX.string_period],
      string_decay: this.registers[INDEX.string_decay],
      string_brightness: this.registers[INDEX.string_brightness],
      string_strength: this.registers[INDEX.string_strength],
    };
    for (let frame = 0; frame < frames; frame++) SIGNAL[frame] = this.#string?.next(settings) ?? 0;
    return frames;
  }
}
