import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import nunjucks from "nunjucks";

/** The compiled code sits one folder deeper than the source. */
const folders = ["../../rtl-templates", "../../../rtl-templates"].map((path) =>
  fileURLToPath(new URL(path, import.meta.url)),
);

const environment = new nunjucks.Environment(new nunjucks.FileSystemLoader(folders.find(existsSync)), {
  autoescape: false,
  throwOnUndefined: true,
  trimBlocks: true,
  lstripBlocks: true,
});

/** Fills a file from rtl-templates. */
export function renderTemplate(name: string, context: object): string {
  return environment.render(name, context).replace(/^\n+/, "");
}
