/** Turns a checked draft into a netlist module: settles names, and lowers each statement's expressions. */
import { type Declaration, type Draft, type DraftStatement, type Node, nodesOf } from "./draft.ts";
import { ExpressionLowering } from "./lower-expression.ts";
import { Namespace } from "./names.ts";
import type { Expr, Module, Statement } from "./netlist.ts";

export function lowerModule(draft: Draft, name: string, lowered: ReadonlyMap<Draft, Module>): Module {
  const module: Module = { name, about: draft.about, signals: [], statements: [] };
  const ports = draft.declarations.filter(({ direction }) => direction);
  const namespace = new Namespace([name, "unused_bits", ...ports.map((port) => port.name)]);
  const merged = mergeIntoOutputs(draft);
  const names = new Map<Declaration, string>();
  for (const declaration of draft.declarations) {
    if (merged.has(declaration)) continue;
    const { width, signed, direction, about } = declaration;
    const unique = direction ? declaration.name : namespace.claim(declaration.name);
    names.set(declaration, unique);
    module.signals.push({ name: unique, width, signed, ...(direction && { direction }), ...(about && { about }) });
  }
  const nameOf = (signal: Declaration): string => names.get(merged.get(signal) ?? signal) ?? signal.name;
  const expressions = new ExpressionLowering(module, namespace, nameOf, draft.statements.flatMap(nodesOf));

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
        };
      }
      case "memory": {
        const { site: _site, read, write, ...memory } = statement;
        if (!read) throw new Error(`${memory.name} became a statement without a read port`);
        const port = (node: Node, role: string): Expr => expressions.named(node, `${memory.name}_${role}`);
        return {
          ...memory,
          name: namespace.claim(memory.name),
          read: {
            target: nameOf(read.target),
            address: port(read.address, "read_address"),
            ...(read.enable && { enable: port(read.enable, "read") }),
          },
          ...(write && {
            write: {
              address: port(write.address, "write_address"),
              data: port(write.data, "write_data"),
              enable: port(write.enable, "write"),
            },
          }),
        };
      }
      case "instance": {
        const child = typeof statement.of === "string" ? undefined : lowered.get(statement.of);
        const operand = (node: Node, port: string): Expr => expressions.operand(node, `${statement.name}_${port}`);
        const innerNames = child?.statements.flatMap((inner) => ("name" in inner ? [inner.name] : [])) ?? [];
        const order = [...(child?.signals.map((signal) => signal.name) ?? []), ...innerNames];
        const inputs = [...statement.inputs].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
        const parameters = Object.entries(statement.parameters ?? {}).map(([key, value]) => [
          key,
          typeof value === "object" ? operand(value, key) : value,
        ]);
        return {
          kind: "instance",
          // Verilator objects to anything inside an instance that has the instance's own name.
          name: namespace.claim(order.includes(statement.name) ? `${statement.name}_unit` : statement.name),
          module: child?.name ?? String(statement.of),
          ...(statement.parameters && { parameters: Object.fromEntries(parameters) }),
          inputs: Object.fromEntries(inputs.map(([port, node]) => [port, operand(node, port)])),
          outputs: Object.fromEntries([...statement.outputs].map(([port, wire]) => [port, nameOf(wire)])),
        };
      }
    }
  };

  for (const statement of draft.statements) {
    const copiesItself =
      statement.kind === "assign" &&
      statement.value.op === "signal" &&
      merged.get(statement.value.signal) === statement.target;
    const blank = statement.kind === "comment" && !statement.text;
    if (!copiesItself && !blank) module.statements.push(lower(statement));
  }
  return module;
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
