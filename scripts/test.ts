/** `npm test`: Debian packages, lint, types and vitest, which gets the arguments. */
import { spawnSync } from "node:child_process";
import { InputError } from "../gen/spec/errors.ts";
import { ensurePackages } from "./packages.ts";

function run(program: string, ...args: string[]): void {
  const { status } = spawnSync(program, args, { stdio: "inherit", env: { ...process.env, TONEWRIGHT_TEST_DIST: "1" } });
  if (status !== 0) process.exit(status ?? 1);
}

await ensurePackages().catch((error) => {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exit(2);
});
for (const script of ["lint", "build", "types"]) run("npm", "run", "--silent", script);
run("vitest", "run", ...process.argv.slice(2));
