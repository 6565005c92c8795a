// Compiles to dist, afresh, so that no deleted file lingers there and gets packed.
import { spawnSync } from "node:child_process";
import { chmodSync, copyFileSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

/** Half of zod is its messages in other languages, which the command line never chooses. */
const withoutTranslations = {
  name: "without-translations",
  setup: (bundler) => bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents: "export {};" })),
};

rmSync("dist", { recursive: true, force: true });
const { status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);

// Node takes a millisecond to load a module, and a command needs up to 250, a third of them zod's. So the command
// line is bundled, with zod. Each command still loads only its own part.
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
await build({
  entryPoints: ["cli/main.ts"],
  outdir: "dist/cli",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  sourcemap: true,
  sourcesContent: false,
  external: Object.keys(dependencies).filter((name) => name !== "zod"),
  plugins: [withoutTranslations],
  logLevel: "warning",
});
copyFileSync("node_modules/zod/LICENSE", "dist/cli/LICENSE.zod");
chmodSync("dist/cli/main.js", 0o755);
