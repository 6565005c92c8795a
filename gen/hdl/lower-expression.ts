/**
 * Turns value graphs into trees in which every width is explicit. What Verilog cannot say in place, such as a slice
 * of a sum, and what is used twice, gets a wire named after the signal that it goes into.
 */
import { argumentsOf, type Declaration, type Node } from "./draft.ts";
import { foregone } from "./fold.ts";
import type { Namespace } from "./names.ts";
import type { Expr, Module } from "./netlist.ts";
import { wrap } from "./shape.ts";

const WIRE_SUFFIX: Partial<Record<Node["op"], string>> = {
  add: "sum",
  sub: "difference",
  mul: "product",
  neg: "negated",
  shl: "shifted",
  shr: "shifted",
  mux: "choice",
  select: "choice",
  lt: "below",
  le: "at_most",
  gt: "above",
  ge: "at_least",
  eq: "equal",
  ne: "differs",
};

const ORDERINGS: readonly Node["op"][] = ["lt", "le", "gt", "ge"];

export class ExpressionLowering {
  private readonly module: Module;
  private readonly namespace: Namespace;
  private readonly nameOf: (signal: Declaration) => string;
  private readonly uses = new Map<Node, number>();
  private readonly wires = new Map<Node, string>();
  private destination = "";

  constructor(module: Module, namespace: Namespace, nameOf: (signal: Declaration) => string, roots: readonly Node[]) {
    this.module = module;
    this.namespace = namespace;
    this.nameOf = nameOf;
    const count = (node: Node): void => {
      const uses = this.uses.get(node) ?? 0;
      this.uses.set(node, uses + 1);
      if (uses === 0) argumentsOf(node).forEach(count);
    };
    roots.forEach(count);
  }

  /** As the whole value of a statement. */
  whole(node: Node, destination: string): Expr {
    this.destination = destination;
    return this.isShared(node) ? this.bits(node, 0, node.width) : this.compute(node, 0, node.width);
  }

  /** As a part of something else. */
  operand(node: Node, destination: string): Expr {
    this.destination = destination;
    return this.bits(node, 0, node.width);
  }

  /** As a plain reference or constant. */
  named(node: Node, name: string): Expr {
    this.destination = name;
    if (node.op !== "const" && node.op !== "signal") this.wireFor(node, name);
    return this.bits(node, 0, node.width);
  }

  /** Bits from `low` up of the node's number, extended as far as it takes. */
  private bits(node: Node, low: number, width: number): Expr {
    if (node.op === "const") return this.compute(node, low, width);
    if (this.isShared(node) || standsAlone(node)) this.wireFor(node);
    const wired = this.wires.has(node);
    const exact = !wired && low === 0 && (node.op === "add" || node.op === "sub" || node.op === "neg");
    if (low + width > node.width && !exact) return this.extended(node, low, width);
    if (wired || !computable(node, low, width)) return { op: "ref", name: this.wireFor(node), low, width };
    return this.compute(node, low, width);
  }

  private extended(node: Node, low: number, width: number): Expr {
    if (node.signed && !this.isWiring(node)) this.wireFor(node);
    const inside = Math.max(0, node.width - low);
    const fillWidth = width - inside;
    const fill: Expr = node.signed ? repeated(this.bits(node, node.width - 1, 1), fillWidth) : zeros(fillWidth);
    return joined(inside > 0 ? [fill, this.bits(node, low, inside)] : [fill]);
  }

  private compute(node: Node, low: number, width: number): Expr {
    const same = (arg: Node): Expr => this.bits(arg, low, width);
    const own = (arg: Node): Expr => this.bits(arg, 0, arg.width);
    switch (node.op) {
      case "const": {
        const value = BigInt.asUintN(width, node.value >> BigInt(low)).toString();
        return { op: "const", value, width, ...(node.label && width === node.width && { label: node.label }) };
      }
      case "signal":
        return { op: "ref", name: this.nameOf(node.signal), low, width };
      case "view":
        return this.bits(node.args[0], node.low + low, width);
      case "concat":
        return this.overlap(node.args, low, width);
      case "repeat":
        return repeated(own(node.args[0]), width / node.args[0].width);
      case "any":
      case "all":
      case "parity":
        return { op: node.op, width, args: node.args.map(own) };
      case "mul":
        return { op: node.op, width, signed: node.signed, args: node.args.map(own) };
      case "shl":
      case "shr":
        return { op: node.op, width, signed: node.signed, args: [same(node.args[0]), own(node.args[1])] };
      case "mux":
        return { op: node.op, width, signed: false, args: [own(node.args[0]), ...node.args.slice(1).map(same)] };
      case "select":
        if (!this.isWiring(node.args[0])) this.wireFor(node.args[0], `${this.destination}_index`);
        return { op: node.op, width, signed: false, args: [own(node.args[0]), ...node.args.slice(1).map(same)] };
      case "eq":
      case "ne":
      case "lt":
      case "le":
      case "gt":
      case "ge": {
        const common = Math.max(...node.args.map((arg) => arg.width));
        const shape = { width: common, signed: node.args[0].signed };
        const args = node.args.map((arg) => this.bits(arg, 0, common));
        // Slicing may only now have shown an operand to be constant.
        const [a, b] = args.map((arg) =>
          arg.op === "const" ? { ...shape, value: wrap(BigInt(arg.value), shape) } : shape,
        );
        const outcome = foregone(node.op, a, b);
        if (outcome !== undefined) return { op: "const", width, value: outcome ? "1" : "0" };
        return { op: node.op, width, signed: shape.signed, args };
      }
      default:
        return { op: node.op, width, signed: false, args: node.args.map(same) };
    }
  }

  private overlap(parts: readonly Node[], low: number, width: number): Expr {
    const pieces: Expr[] = [];
    let base = 0;
    for (const part of parts.toReversed()) {
      const [from, to] = [Math.max(low, base), Math.min(low + width, base + part.width)];
      if (from < to) pieces.unshift(this.bits(part, from - base, to - from));
      base += part.width;
    }
    return joined(pieces);
  }

  private wireFor(node: Node, wanted = `${this.destination}_${suffixOf(node)}`): string {
    let name = this.wires.get(node);
    if (name === undefined) {
      const value = this.compute(node, 0, node.width);
      name = this.namespace.claim(wanted);
      this.wires.set(node, name);
      this.module.signals.push({ name, width: node.width, signed: node.signed });
      this.module.statements.push({ kind: "assign", target: name, value });
    }
    return name;
  }

  /** Whether saying it twice would repeat real logic. */
  private isShared(node: Node): boolean {
    const trivial =
      node.op === "not" || node.op === "eq" ? node.args.every((arg) => this.isWiring(arg)) : this.isWiring(node);
    return this.wires.has(node) || ((this.uses.get(node) ?? 0) > 1 && !trivial);
  }

  private isWiring(node: Node): boolean {
    if (node.op === "const" || node.op === "signal" || this.wires.has(node)) return true;
    if (node.op !== "view" && node.op !== "concat" && node.op !== "repeat") return false;
    return node.args.every((arg) => this.isWiring(arg) || this.isShared(arg));
  }
}

/** Whether the operation's meaning would change with its context. */
function standsAlone(node: Node): boolean {
  const signedOperands = argumentsOf(node)[0]?.signed ?? false;
  return node.op === "mul" || (signedOperands && (node.op === "shr" || ORDERINGS.includes(node.op)));
}

/** Whether these bits follow from like bits of the operands. */
function computable(node: Node, low: number, width: number): boolean {
  if (node.op === "add" || node.op === "sub" || node.op === "neg" || node.op === "shl") return low === 0;
  if (node.op === "repeat") return low % node.args[0].width === 0 && width % node.args[0].width === 0;
  return node.op !== "shr" || width === node.width;
}

function suffixOf(node: Node): string {
  return node.op === "view" ? suffixOf(node.args[0]) : (WIRE_SUFFIX[node.op] ?? "term");
}

function isZero(expr?: Expr): boolean {
  return expr?.op === "const" && expr.value === "0";
}

function zeros(width: number): Expr {
  return { op: "const", value: "0", width };
}

function repeated(part: Expr, count: number): Expr {
  if (isZero(part)) return zeros(part.width * count);
  return count === 1 ? part : { op: "repeat", width: part.width * count, args: [part] };
}

function joined(parts: Expr[]): Expr {
  const args: Expr[] = [];
  for (const part of parts.flatMap((each) => (each.op === "concat" ? each.args : [each]))) {
    args.push(isZero(part) && isZero(args.at(-1)) ? zeros(part.width + (args.pop()?.width ?? 0)) : part);
  }
  return args.length === 1
    ? args[0]
    : { op: "concat", width: args.reduce((total, { width }) => total + width, 0), args };
}
