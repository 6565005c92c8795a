// Installs the npm packages unless they are there already. Plain JavaScript, since a fresh clone has only Node.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const read = (path) => JSON.parse(readFileSync(path, "utf8"));

function isInstalled([folder, { version, optional }]) {
  const manifest = `${folder}/package.json`;
  return existsSync(manifest) ? read(manifest).version === version : optional;
}

const [major, minor] = process.versions.node.split(".").map(Number);
if (!((major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major > 22)) {
  console.error(`Building Tonewright needs Node 20 from 20.19 on, or 22.12 or later, and this is ${process.version}.`);
  process.exit(2);
}

const locked = Object.entries(read("package-lock.json").packages).filter(([folder]) => folder !== "");
if (!locked.every(isInstalled)) {
  console.error("Installing the npm packages...");
  const { status } = spawnSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", {
    shell: true,
    stdio: "inherit",
  });
  process.exit(status ?? 1);
}
