export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** Every whole number from `least` to `most`. */
export function through(least: number, most: number): number[] {
  return Array.from({ length: Math.max(0, most - least + 1) }, (_, index) => least + index);
}

/** A 24-bit value as the bank stores it. */
export function longWords(value: number): [high: number, low: number] {
  return [value >>> 16, value & 0xffff];
}
