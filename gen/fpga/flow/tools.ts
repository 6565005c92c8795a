/** Runs the FPGA tools: from PATH, or else their WebAssembly builds, which are optional packages. */
import { createRequire } from "node:module";
import { join } from "node:path";
import { InputError } from "../../spec/errors.ts";
import { CODE_EXTENSION, CODE_ROOT, PACKAGE_ROOT } from "../../system/folders.ts";
import { type FpgaTool, TOOLS } from "../../system/tool-list.ts";
import { type Outcome, onPath, outcomeOf, startProcess } from "../../system/tools.ts";

const YOWASP_MAIN = join(CODE_ROOT, `gen/fpga/flow/yowasp-main${CODE_EXTENSION}`);

/** Beside this package, or in the project that the user is in. */
export function installed(name: string): string | undefined {
  for (const folder of [PACKAGE_ROOT, process.cwd()]) {
    try {
      return createRequire(join(folder, "package.json")).resolve(name);
    } catch {
      // Not in this one.
    }
  }
  return undefined;
}

export function isInstalled(tool: FpgaTool): boolean {
  return (onPath(tool) ?? installed(TOOLS[tool].npm)) !== undefined;
}

/** The program to start for a tool, and its first arguments. */
export function locate(tool: FpgaTool): [string, ...string[]] {
  const native = onPath(tool);
  if (native) return [native];
  const { debian, npm } = TOOLS[tool];
  const bundle = installed(npm);
  if (bundle) return [process.execPath, ...process.execArgv, YOWASP_MAIN, bundle, tool];
  throw new InputError(
    `${tool} is not on PATH: install it (on Debian: sudo apt install ${debian}), or npm install ${npm}`,
  );
}

export function runFpgaTool(
  [tool, ...args]: readonly [FpgaTool, ...string[]],
  folder: string,
  onOutput?: (text: string) => void,
): Promise<Outcome> {
  const [program, ...leading] = locate(tool);
  const child = startProcess(program, [...leading, ...args], { cwd: folder, stdio: ["ignore", "pipe", "pipe"] });
  const outcome = outcomeOf(child);
  if (onOutput) child.stderr?.on("data", onOutput);
  return outcome;
}

/** The first error that a tool printed. */
export function causeIn(output: string): string {
  const lines = output.split("\n").filter(Boolean);
  return (lines.find((line) => /\berror\b/i.test(line)) ?? lines.at(-1) ?? "it was stopped").replace("ERROR: ", "");
}
