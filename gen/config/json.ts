import { type ParseErrorCode, printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../spec/errors.ts";

const DEEPEST = 32;

/** "CommaExpected" as "comma expected". */
function inWords(code: ParseErrorCode): string {
  return printParseErrorCode(code)
    .replace(/(?<=.)[A-Z]/g, " $&")
    .toLowerCase();
}

/** JSON with comments and trailing commas. A key given twice is refused, since either value might be the one meant. */
export function parseJson(text: string, name: string): unknown {
  const result: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [result];
  let key = "";
  const refuse = (cause: string, line: number, column: number): never => {
    throw new InputError(`${name}:${line + 1}:${column + 1}: ${cause}`);
  };
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else parent[key] = value;
  };
  const begin = (container: (typeof open)[number], line: number, column: number): void => {
    add(container);
    if (open.push(container) > DEEPEST) refuse(`nested more than ${DEEPEST} deep`, line, column);
  };
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, column) => begin({}, line, column),
      onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onLiteralValue: add,
      onObjectProperty(property, _offset, _length, line, column) {
        if (property === "__proto__") refuse('unknown key "__proto__"', line, column);
        if (Object.hasOwn(open[open.length - 1], property))
          refuse(`key ${JSON.stringify(property)} is given twice`, line, column);
        key = property;
      },
      onError(code, offset, length, line, column) {
        const found = length === 0 ? "the end" : JSON.stringify(text.slice(offset, offset + Math.min(length, 20)));
        refuse(`not valid JSON: ${inWords(code)} at ${found}`, line, column);
      },
    },
    { allowTrailingComma: true },
  );
  return result[0];
}
