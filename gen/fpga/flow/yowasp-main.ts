/**
 * A process that stands in for a tool: `node yowasp-main BUNDLE TOOL ARGUMENTS...`. A YoWASP package has no command of
 * its own, and works on a tree of files in memory, which here is the current folder.
 */
import { readdirSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

interface Tree {
  [name: string]: Tree | string | Uint8Array;
}

function treeOf(folder: string): Tree {
  const entries = readdirSync(folder, { withFileTypes: true }).map((entry) => {
    const path = join(folder, entry.name);
    return [entry.name, entry.isDirectory() ? treeOf(path) : new Uint8Array(readFileSync(path))];
  });
  return Object.fromEntries(entries);
}

/** The tools write beside their inputs, never into a subfolder. */
function save(tree: Tree): void {
  for (const [name, content] of Object.entries(tree)) {
    if (typeof content === "string" || content instanceof Uint8Array) writeFileSync(name, content);
  }
}

function writerTo(descriptor: number): (bytes: Uint8Array | null) => void {
  return (bytes) => void (bytes && writeSync(descriptor, bytes));
}

const [bundle, tool, ...args] = process.argv.slice(2);
const { commands, Exit } = await import(pathToFileURL(bundle).href);
try {
  save(await commands[tool](args, treeOf("."), { stdout: writerTo(1), stderr: writerTo(2), decodeASCII: false }));
} catch (error) {
  if (!(error instanceof Exit)) throw error;
  const { files, code } = error as { files: Tree; code: number };
  save(files);
  process.exitCode = code;
}
