import { join } from "node:path";
import nunjucks from "nunjucks";
import { PACKAGE_ROOT } from "../system/folders.ts";

const environment = new nunjucks.Environment(new nunjucks.FileSystemLoader(join(PACKAGE_ROOT, "rtl-templates")), {
  autoescape: false,
  throwOnUndefined: true,
  trimBlocks: true,
  lstripBlocks: true,
});

/** Fills a file from rtl-templates. */
export function renderTemplate(name: string, context: object): string {
  return environment.render(name, context).replace(/^\n+/, "");
}
