/** A module as its author wrote it, before names are settled and expressions are lowered. */

import type { Comparison, Memory, Operator, Reduction, Signal } from "./netlist.ts";
import type { Shape } from "./shape.ts";
import type { Site } from "./site.ts";

export interface Declaration extends Signal {
  readonly owner: Draft;
  readonly site: Site;
  drivenAt?: Site;
}

/** A value as a graph. Results are wide enough to be exact; only a `view` drops bits. */
export type Node = Shape &
  (
    | { op: "const"; value: bigint; label?: string }
    | { op: "signal"; signal: Declaration }
    /** Bits from `low` up, of an argument that is extended without end. */
    | { op: "view"; low: number; args: Node[] }
    | { op: "concat" | "repeat" | Operator | Comparison | Reduction; args: Node[] }
  );

export interface DraftRegister {
  kind: "register";
  target: Declaration;
  cases: { when?: Node; value: Node }[];
  reset?: Node;
  initial?: Node;
}

export interface DraftMemory extends Shape, Pick<Memory, "kind" | "name" | "depth" | "collision" | "contents"> {
  site: Site;
  read?: { target: Declaration; address: Node; enable?: Node };
  write?: { address: Node; data: Node; enable: Node };
}

export interface DraftInstance {
  kind: "instance";
  name: string;
  site: Site;
  /** The name of a vendor's cell, or a module of this design. */
  of: string | Draft;
  parameters?: Record<string, string | number | Node>;
  inputs: Map<string, Node>;
  outputs: Map<string, Declaration>;
}

export type DraftStatement =
  | { kind: "assign"; target: Declaration; value: Node }
  | { kind: "comment"; text: string }
  | DraftRegister
  | DraftMemory
  | DraftInstance;

export interface Draft {
  name: string;
  about: string;
  declarations: Declaration[];
  statements: DraftStatement[];
}

export function nodeOf(signal: Declaration): Node {
  return { op: "signal", signal, width: signal.width, signed: signal.signed };
}

export function argumentsOf(node: Node): Node[] {
  return "args" in node ? node.args : [];
}

export function nodesOf(statement: DraftStatement): Node[] {
  const present = (...candidates: (Node | undefined)[]): Node[] => candidates.filter((node) => node !== undefined);
  switch (statement.kind) {
    case "assign":
      return [statement.value];
    case "register":
      return present(...statement.cases.flatMap(({ when, value }) => [when, value]));
    case "memory":
      return present(statement.read?.address, statement.read?.enable, ...Object.values(statement.write ?? {}));
    case "instance":
      return [...statement.inputs.values()];
    case "comment":
      return [];
  }
}

export function signalsIn(root: Node): Declaration[] {
  const seen = new Set([root]);
  for (const node of seen) for (const argument of argumentsOf(node)) seen.add(argument);
  return [...seen].flatMap((node) => (node.op === "signal" ? [node.signal] : []));
}
