/** The localparams and functions of one module. Each is defined once, under a name that is free. */
import type { Declaration, DraftFunction } from "./draft.ts";
import { type Definitions, ExpressionLowering } from "./lower-expression.ts";
import type { Namespace } from "./names.ts";
import type { Expr, ModuleFunction } from "./netlist.ts";

export class ModuleDefinitions implements Definitions {
  /** Each comes after those that it calls. */
  readonly functions: ModuleFunction[] = [];
  readonly #namespace: Namespace;
  readonly #names = new Map<string, string>();
  readonly #labels = new Set<string>();

  constructor(namespace: Namespace) {
    this.#namespace = namespace;
  }

  /** A localparam has one width, so a constant that is used in several has a name for each. */
  constant(label: string, value: string, width: number): string {
    const key = `${label} ${value} ${width}`;
    const name =
      this.#names.get(key) ?? this.#namespace.claimForConstant(this.#labels.has(label) ? `${label}_W${width}` : label);
    this.#names.set(key, name);
    this.#labels.add(label);
    return name;
  }

  function({ name, about, inputs, result }: DraftFunction): string {
    const namespace = this.#namespace.inner();
    const names = new Map(inputs.map((input) => [input, namespace.claim(input.name)]));
    const nameOf = (input: Declaration): string => names.get(input) ?? input.name;
    const body: Pick<ModuleFunction, "signals" | "statements"> = {
      signals: inputs.map((input) => ({
        name: nameOf(input),
        width: input.width,
        signed: input.signed,
        direction: "input",
      })),
      statements: [],
    };
    const lowering = new ExpressionLowering({ body, namespace, nameOf, definitions: this, inFunction: true }, [result]);
    return this.#define(name, { about, width: result.width, result: lowering.whole(result, "result"), ...body });
  }

  table(name: string, selector: Extract<Expr, { op: "select" }>): string {
    const [{ width }, ...choices] = selector.args;
    const index = this.#namespace.inner().claim("index");
    return this.#define(name, {
      about: "",
      width: selector.width,
      result: { ...selector, args: [{ op: "ref", name: index, low: 0, width }, ...choices] },
      signals: [{ name: index, width, signed: false, direction: "input" }],
      statements: [],
    });
  }

  #define(wanted: string, definition: Omit<ModuleFunction, "name">): string {
    const key = JSON.stringify([wanted, definition]);
    let name = this.#names.get(key);
    if (name === undefined) {
      name = this.#namespace.claimForFunction(wanted);
      this.#names.set(key, name);
      this.functions.push({ name, ...definition });
    }
    return name;
  }
}
