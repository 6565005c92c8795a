/** Finds combinational loops, also through instances. */
import { report } from "./diagnostics.ts";
import { type Declaration, type Draft, signalsIn } from "./draft.ts";

/** A signal that reaches another within a clock, and the names that it passes inside an instance on the way. */
interface Edge {
  from: Declaration;
  through: string[];
}

/** For a signal, a path of names from each input port that reaches it within a clock. */
type Paths = Map<string, string[]>;

/** `drafts` has each module after those that it instantiates. */
export function reportLoops(drafts: readonly Draft[]): void {
  const pathsToOutputs = new Map<Draft, Map<string, Paths>>();
  for (const draft of drafts) pathsToOutputs.set(draft, trace(draft, edgesOf(draft, pathsToOutputs)));
}

function edgesOf(draft: Draft, children: Map<Draft, Map<string, Paths>>): Map<Declaration, Edge[]> {
  const edges = new Map<Declaration, Edge[]>();
  for (const statement of draft.statements) {
    if (statement.kind === "assign") {
      const sources = signalsIn(statement.value).map((from) => ({ from, through: [] }));
      edges.set(statement.target, sources);
    }
    if (statement.kind !== "instance" || typeof statement.of === "string") continue;
    for (const [port, wire] of statement.outputs) {
      const sources = [...(children.get(statement.of)?.get(port) ?? [])].flatMap(([input, path]) => {
        const driver = statement.inputs.get(input);
        const through = path.map((name) => `${statement.name}.${name}`);
        return driver ? signalsIn(driver).map((from) => ({ from, through })) : [];
      });
      edges.set(wire, sources);
    }
  }
  return edges;
}

function trace(draft: Draft, edges: Map<Declaration, Edge[]>): Map<string, Paths> {
  const done = new Map<Declaration, Paths>();
  /** The search's way back from where it started: each signal, and the edge taken from it. */
  const open: { signal: Declaration; through: string[] }[] = [];

  const visit = (signal: Declaration): Paths => {
    const known = done.get(signal);
    if (known) return known;
    const start = open.findIndex((step) => step.signal === signal);
    if (start >= 0) {
      const loop = open.slice(start).reverse();
      const names = [signal.name, ...loop.flatMap((step) => [...step.through, step.signal.name])];
      report(`combinational loop: ${names.join(" -> ")}`, signal.drivenAt);
      return new Map();
    }
    const paths: Paths = new Map(signal.direction === "input" ? [[signal.name, [signal.name]]] : []);
    for (const { from, through } of edges.get(signal) ?? []) {
      open.push({ signal, through });
      for (const [input, path] of visit(from)) paths.set(input, [...path, ...through, signal.name]);
      open.pop();
    }
    done.set(signal, paths);
    return paths;
  };

  for (const signal of draft.declarations) visit(signal);
  const outputs = draft.declarations.filter(({ direction }) => direction === "output");
  return new Map(outputs.map((port) => [port.name, visit(port)]));
}
