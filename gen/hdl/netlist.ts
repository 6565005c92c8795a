/** What a component elaborates to: plain data that survives JSON. */
import type { Shape } from "./shape.ts";

export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge";
export type Reduction = "any" | "all" | "parity";
export type Operator = "add" | "sub" | "neg" | "mul" | "not" | "and" | "or" | "xor" | "shl" | "shr" | "mux" | "select";

/**
 * A tree in which no width is left to context. Operands are as wide as the result, but for a product's factors, a
 * shift's amount and the first argument of `mux` (condition, then, else) and `select` (index, choices).
 * A product or a signed shift is always the whole of a statement's value.
 */
export type Expr =
  | { op: "const"; width: number /** Decimal, not negative. */; value: string; label?: string }
  | { op: "ref"; width: number; name: string; low: number }
  | { op: "concat" | "repeat" | Reduction; width: number; args: Expr[] }
  | { op: Operator | Comparison; width: number; signed: boolean; args: Expr[] };

export interface Signal extends Shape {
  name: string;
  direction?: "input" | "output" | "inout";
  about?: string;
}

export interface Assignment {
  kind: "assign";
  target: string;
  value: Expr;
}

export interface RegisterUpdate {
  kind: "register";
  target: string;
  /** The first case that applies gives the next value. With none, the register holds. */
  cases: { when?: Expr; value: Expr }[];
  reset?: Expr;
  initial?: Expr;
}

export interface Memory extends Shape {
  kind: "memory";
  name: string;
  depth: number;
  /** What a read gives in the clock in which its address is written. A single-port memory never does both. */
  collision: "old" | "unknown" | "single-port";
  contents?: string[];
  read: { target: string; address: Expr; enable?: Expr };
  write?: { address: Expr; data: Expr; enable: Expr };
}

export interface Instance {
  kind: "instance";
  name: string;
  module: string;
  /** Given for a vendor's cell, whose module is not part of the design. */
  parameters?: Record<string, string | number | Expr>;
  inputs: Record<string, Expr>;
  /** Port name to signal name. */
  outputs: Record<string, string>;
}

export type Statement = Assignment | RegisterUpdate | Memory | Instance | { kind: "comment"; text: string };

export interface Module {
  name: string;
  about: string;
  signals: Signal[];
  statements: Statement[];
}

export interface Design {
  top: string;
  /** Each module comes after those that it instantiates. */
  modules: Module[];
}

/** The expressions that a statement reads. */
export function expressionsOf(statement: Statement): Expr[] {
  const present = (...candidates: (Expr | undefined)[]): Expr[] => candidates.filter((expr) => expr !== undefined);
  switch (statement.kind) {
    case "assign":
      return [statement.value];
    case "register":
      return present(statement.reset, ...statement.cases.flatMap(({ when, value }) => [when, value]));
    case "memory":
      return present(statement.read.address, statement.read.enable, ...Object.values(statement.write ?? {}));
    case "instance":
      return Object.values(statement.inputs);
    case "comment":
      return [];
  }
}

export function leavesOf(expr: Expr): Extract<Expr, { op: "const" | "ref" }>[] {
  const leaves: Extract<Expr, { op: "const" | "ref" }>[] = [];
  const visit = (part: Expr): unknown => ("args" in part ? part.args.forEach(visit) : leaves.push(part));
  visit(expr);
  return leaves;
}

export function referencesOf(expr: Expr): Extract<Expr, { op: "ref" }>[] {
  return leavesOf(expr).filter((leaf) => leaf.op === "ref");
}
