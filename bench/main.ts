/** `npm run bench [TOPIC...]` measures the topics, all by default, and rewrites their sections of docs/figures.md. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isInstalled } from "../gen/fpga/flow/tools.ts";
import { PACKAGE_ROOT } from "../gen/system/folders.ts";
import { writeFile } from "../gen/system/output.ts";
import type { Row } from "./rows.ts";
import { TOPICS, type Topic } from "./topics.ts";

const PAGE = join(PACKAGE_ROOT, "docs/figures.md");

const HEAD = `# Figures

\`npm run bench\` measures all of this and writes this page; \`npm run bench TOPIC\` does one section. Times are from a
two-core AMD EPYC virtual machine with Node 20 and Debian 12's tools: Verilator 5.006, Icarus 11, Yosys 0.23,
nextpnr 0.4 and FluidSynth 2.3.1. Nothing here was measured on a real board.
`;

function sectionOf({ name, title, method }: Topic, rows: Row[]): string {
  const cells = ({ figure, measured, target = "" }: Row): string => `| ${figure} | ${measured} | ${target} |`;
  const table = ["| Figure | Measured | Target |", "|---|---|---|", ...rows.map(cells)].join("\n");
  return `## ${title}\n\n${method.replace(/\n +/g, "\n")} (\`npm run bench ${name}\`)\n\n${table}\n`;
}

function save(changed: Topic, section: string): void {
  const old = existsSync(PAGE) ? readFileSync(PAGE, "utf8").split(/\n(?=## )/) : [];
  const kept = ({ title }: Topic): string[] => old.filter((text) => text.startsWith(`## ${title}\n`));
  writeFile(PAGE, [HEAD, ...TOPICS.flatMap((topic) => (topic === changed ? [section] : kept(topic)))].join("\n"));
}

const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !TOPICS.some((topic) => topic.name === name));
if (unknown) {
  console.error(`There is no topic ${unknown}. There are: ${TOPICS.map(({ name }) => name).join(" ")}`);
  process.exit(2);
}
for (const topic of TOPICS.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
  if (wanted.length === 0 && topic.needs && !isInstalled(topic.needs)) {
    console.error(`Keeping ${topic.name} as it is: it needs ${topic.needs}`);
    continue;
  }
  console.error(`Measuring ${topic.name}`);
  const section = sectionOf(topic, await topic.rows());
  console.log(section);
  save(topic, section);
}
