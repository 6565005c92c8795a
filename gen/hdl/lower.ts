/** Turns a checked draft into a netlist module: settles names, and lowers each statement's expressions. */
import { type Declaration, type Draft, type DraftStatement, type Node, nodesOf } from "./draft.ts";
import { withFewCases } from "./limits.ts";
import { ModuleDefinitions } from "./lower-definitions.ts";
import { ExpressionLowering } from "./lower-expression.ts";
import { Namespace } from "./names.ts";
import type { Expr, Module, Statement } from "./netlist.ts";

export interface Lowered {
  module: Module;
  /** What the Verilog calls each of the draft's signals, memories and instances. */
  names: ReadonlyMap<object, string>;
  /** Every name inside it. */
  namespace: Namespace;
}

export function lowerModule(
  draft: Draft,
  name: string,
  lowered: ReadonlyMap<Draft, Lowered>,
  global: readonly string[],
): Lowered {
  const module: Module = { name, about: draft.about, signals: [], statements: [] };
  const keepsName = ({ direction, role }: Declaration): boolean => Boolean(direction ?? role);
  const fixed = draft.declarations.filter(keepsName).map((signal) => signal.name);
  const namespace = new Namespace([name, ...fixed], global);
  const merged = mergeIntoOutputs(draft);
  const names = new Map<object, string>();
  for (const declaration of draft.declarations) {
    const { width, signed, direction, about, valueNames } = declaration;
    const unique =
      keepsName(declaration) || merged.has(declaration) ? declaration.name : namespace.claim(declaration.name);
    names.set(declaration, unique);
    if (merged.has(declaration)) continue;
    module.signals.push({
      name: unique,
      width,
      signed,
      ...(direction && { direction }),
      ...(about && { about }),
      ...(valueNames && { valueNames }),
    });
  }
  const nameOf = (signal: Declaration): string => names.get(signal) ?? signal.name;
  const named = (statement: DraftStatement, unique: string): string => {
    names.set(statement, unique);
    return unique;
  };
  const domainOf = ({ clock: { domain } }: { clock: Declaration }): { domain?: string } => (domain ? { domain } : {});
  const statements = draft.statements.map((statement) =>
    statement.kind === "register" ? { ...statement, cases: withFewCases(statement.cases) } : statement,
  );
  const definitions = new ModuleDefinitions(namespace);
  const place = { body: module, namespace, nameOf, definitions, inFunction: false };
  const expressions = new ExpressionLowering(place, statements.flatMap(nodesOf));

  const lower = (statement: DraftStatement): Statement => {
    switch (statement.kind) {
      case "comment":
        return statement;
      case "assign": {
        const target = nameOf(statement.target);
        return { kind: "assign", target, value: expressions.whole(statement.value, target) };
      }
      case "register": {
        const target = nameOf(statement.target);
        const value = (node: Node): Expr => expressions.whole(node, target);
        // A register that nothing ever loads still needs a driver in Verilog.
        const hold = { value: { op: "ref", name: target, low: 0, width: statement.target.width } as const };
        const cases = statement.cases.map(({ when, value: next }) => ({
          ...(when && { when: value(when) }),
          value: value(next),
        }));
        return {
          kind: "register",
          target,
          cases: cases.length > 0 ? cases : [hold],
          ...(statement.reset && { reset: value(statement.reset) }),
          ...(statement.initial && { initial: value(statement.initial) }),
          ...domainOf(statement),
          ...(statement.synchronizer && { synchronizer: statement.synchronizer }),
        };
      }
      case "memory": {
        const { site: _site, read, write, ...memory } = statement;
        if (!read) throw new Error(`${memory.name} became a statement without a read port`);
        const port = (node: Node, role: string): Expr => expressions.named(node, `${memory.name}_${role}`);
        return {
          ...memory,
          name: named(statement, namespace.claim(memory.name)),
          read: {
            target: nameOf(read.target),
            address: port(read.address, "read_address"),
            ...(read.enable && { enable: port(read.enable, "read") }),
            ...domainOf(read),
          },
          ...(write && {
            write: {
              address: port(write.address, "write_address"),
              data: port(write.data, "write_data"),
              enable: port(write.enable, "write"),
              ...domainOf(write),
            },
          }),
        };
      }
      case "instance": {
        const child = typeof statement.of === "string" ? undefined : lowered.get(statement.of);
        const operand = (node: Node, port: string): Expr => expressions.operand(node, `${statement.name}_${port}`);
        const order = child?.module.signals.map((signal) => signal.name) ?? [];
        // Verilator objects to anything inside an instance that has the instance's own name.
        const hidden = child?.namespace.has(statement.name);
        const inputs = [...statement.inputs].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
        const parameters = Object.entries(statement.parameters ?? {}).map(([key, value]) => [
          key,
          typeof value === "object" ? operand(value, key) : value,
        ]);
        return {
          kind: "instance",
          name: named(statement, namespace.claim(hidden ? `${statement.name}_unit` : statement.name, child?.namespace)),
          module: child?.module.name ?? String(statement.of),
          ...(statement.parameters && { parameters: Object.fromEntries(parameters) }),
          inputs: Object.fromEntries(inputs.map(([port, node]) => [port, operand(node, port)])),
          outputs: Object.fromEntries([...statement.outputs].map(([port, wire]) => [port, nameOf(wire)])),
        };
      }
    }
  };

  for (const statement of statements) {
    const copiesItself =
      statement.kind === "assign" &&
      statement.value.op === "signal" &&
      merged.get(statement.value.signal) === statement.target;
    const blank = statement.kind === "comment" && !statement.text;
    if (!copiesItself && !blank) module.statements.push(lower(statement));
  }
  if (definitions.functions.length > 0) module.functions = definitions.functions;
  return { module, names, namespace };
}

/** An output that only shows an inner signal of the same name is that signal. */
function mergeIntoOutputs({ statements }: Draft): Map<Declaration, Declaration> {
  const merged = new Map<Declaration, Declaration>();
  for (const statement of statements) {
    if (statement.kind !== "assign" || statement.value.op !== "signal") continue;
    const [port, inner] = [statement.target, statement.value.signal];
    if (port.direction === "output" && !inner.direction && inner.name === port.name) merged.set(inner, port);
  }
  return merged;
}
