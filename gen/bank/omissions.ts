const NAMED_PRESETS = 3;

/** Collects what could not be honoured, and where. */
export class Omissions {
  readonly #presets = new Map<string, Set<string>>();

  readonly add = (what: string, preset: string): void => {
    this.#presets.set(what, (this.#presets.get(what) ?? new Set()).add(preset));
  };

  lines(): string[] {
    return [...this.#presets].map(([what, presets]) => {
      const named = [...presets].slice(0, NAMED_PRESETS).map((name) => JSON.stringify(name));
      const others = presets.size - named.length;
      return `${what}, in ${named.join(", ")}${others > 0 ? ` and ${others} more` : ""}`;
    });
  }
}
