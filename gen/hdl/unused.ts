import { type Expr, expressionsOf, type Module, referencesOf } from "./netlist.ts";

/** The runs of bits that nothing in a module reads, such as those that a truncation drops. */
export function unusedBits({ signals, statements }: Module): Expr[] {
  const unread = new Map(signals.map(({ name, width }) => [name, new Array<boolean>(width).fill(true)]));
  for (const statement of statements) {
    for (const { name, low, width } of expressionsOf(statement).flatMap(referencesOf)) {
      unread.get(name)?.fill(false, low, low + width);
    }
    if (statement.kind === "register" || statement.kind === "memory") unread.get("clk")?.fill(false);
    if (statement.kind === "register" && statement.reset) unread.get("rst")?.fill(false);
  }
  return signals.flatMap(({ name, direction }) => {
    if (direction === "output") return [];
    const pattern = (unread.get(name) ?? []).map(Number).join("");
    return [...pattern.matchAll(/1+/g)].map((run): Expr => ({ op: "ref", name, low: run.index, width: run[0].length }));
  });
}
