import { wrapped } from "./comments.ts";
import { clockName, type Expr, expressionsOf, type Module, referencesOf, resetName } from "./netlist.ts";

/** Verilator does not ask who reads a name with "unused" in it. These two take the bits that are dropped. */
export const UNUSED_NAMES = { module: "unused_bits", function: "unused_here" };

/** They gain underscores until no port has them, so nothing else may take any such name. */
export function isUnusedName(name: string): boolean {
  return Object.values(UNUSED_NAMES).includes(name.replace(/_+$/, ""));
}

export function unusedList(head: string, bits: readonly string[]): string[] {
  return wrapped(`${head} = &{1'b0, ${bits.join(", ")}};`, "    ");
}

/** The runs of bits that nothing in a module reads, such as those that a truncation drops. */
export function unusedBits({ signals, statements }: Pick<Module, "signals" | "statements">): Expr[] {
  const unread = new Map(signals.map(({ name, width }) => [name, new Array<boolean>(width).fill(true)]));
  for (const statement of statements) {
    for (const { name, low, width } of expressionsOf(statement).flatMap(referencesOf)) {
      unread.get(name)?.fill(false, low, low + width);
    }
    const clocked =
      statement.kind === "memory" ? [statement.read, statement.write] : [statement.kind === "register" && statement];
    for (const port of clocked) if (port) unread.get(clockName(port.domain))?.fill(false);
    if (statement.kind === "register" && statement.reset) unread.get(resetName(statement.domain))?.fill(false);
  }
  return signals.flatMap(({ name, direction }) => {
    if (direction === "output") return [];
    const pattern = (unread.get(name) ?? []).map(Number).join("");
    return [...pattern.matchAll(/1+/g)].map((run): Expr => ({ op: "ref", name, low: run.index, width: run[0].length }));
  });
}
