/** Looks for every outside program, as the commands would. */

import { inTemporaryFolder } from "../../system/temporary.ts";
import { type FpgaTool, TOOLS, type Tool, type ToolName } from "../../system/tool-list.ts";
import { onPath, outcomeOf, startProcess } from "../../system/tools.ts";
import { installed, locate } from "./tools.ts";

const PATIENCE_MS = 30_000;

export interface Finding {
  readonly name: ToolName;
  readonly neededFor: string;
  /** The program, or the WebAssembly build that stands in for it. */
  readonly path: string | null;
  /** The first line that it prints about itself. Nothing depends on its form. */
  readonly version: string | null;
  readonly install: Readonly<Record<string, string>>;
}

function waysToInstall({ debian, homebrew, inMacOs, inOssCadSuite, npm }: Tool): Finding["install"] {
  return {
    Debian: `sudo apt install ${debian}`,
    ...(homebrew && { Homebrew: `brew install ${homebrew}` }),
    ...(inMacOs && { macOS: "xcode-select --install" }),
    ...(inOssCadSuite && { "OSS CAD Suite": "included; put its bin folder on PATH" }),
    ...(npm && { npm: `npm install ${npm}` }),
  };
}

/** In an empty folder, since a WebAssembly build reads all of the one that it runs in. */
function versionOf([program, ...args]: readonly string[]): Promise<string | null> {
  return inTemporaryFolder(async (cwd) => {
    const child = startProcess(program, args, {
      cwd,
      stdio: ["ignore", "pipe", "pipe"],
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    const outcome = await outcomeOf(child).catch(() => undefined);
    return (outcome && `${outcome.stdout}\n${outcome.stderr}`.match(/\S.*/)?.[0].trim()) || null;
  });
}

async function examine(name: ToolName, tool: Tool): Promise<Finding> {
  const native = onPath(name);
  const path = native ?? (tool.npm && installed(tool.npm)) ?? null;
  const command = path && (native ? [native] : locate(name as FpgaTool));
  const version = command && tool.versionArgs ? await versionOf([...command, ...tool.versionArgs]) : null;
  return { name, neededFor: tool.neededFor, path, version, install: waysToInstall(tool) };
}

export function examineTools(): Promise<Finding[]> {
  return Promise.all(Object.entries(TOOLS).map(([name, tool]) => examine(name as ToolName, tool)));
}
