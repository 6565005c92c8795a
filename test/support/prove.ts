import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { elaborate, emitVerilog } from "../../gen/hdl/index.ts";
import { temporaryFolder } from "../../gen/system/temporary.ts";

/** Resets a harness in its first clock. Gives that reset. */
export function resetOnce(m) {
  const running = m.reg("running", { width: 1, signed: false }, { initial: 0 });
  running.next(1);
  return m.reset.drive(running.not());
}

/**
 * Whether a harness's one output stays 0 for ever, for all inputs and all power-up states of its registers and RAMs.
 * Yosys makes the circuit, and its ABC decides by property-directed reachability.
 * `taps` ties inputs of the harness to wires inside it, and the wires that `arbitrary` selects may take any value.
 */
export function neverRises(harness, props, { edit = (text) => text, taps = {}, arbitrary = "" } = {}) {
  const design = elaborate(harness, props);
  const files = emitVerilog(design);
  const { path: cwd, remove } = temporaryFolder();
  const script = [
    `hierarchy -top ${design.top}; proc; flatten`,
    ...Object.entries(taps).map(([input, wire]) => `delete -port i:${input}; connect -nounset -set ${input} ${wire}`),
    "memory -nordff; opt_clean -purge",
    ...(arbitrary ? [`cutpoint ${arbitrary}`] : []),
    "opt_clean; techmap; setundef -anyseq; opt_clean",
    "dffunmap; aigmap; opt_clean; write_aiger -zinit harness.aig",
  ];
  try {
    for (const [name, text] of files) writeFileSync(join(cwd, name), edit(text));
    execFileSync("yosys", ["-q", "-p", script.join("; "), ...files.keys()], { cwd });
    const log = execFileSync("yosys-abc", ["-c", "read harness.aig; scleanup; dc2; scorr; pdr -T 250"], { cwd });
    // The printed verdict is read because write_status says "unknown" of a proof that scorr has already finished.
    if (/Property proved/.test(log)) return true;
    if (/was asserted in frame/.test(log)) return false;
    throw new Error(`undecided:\n${log}`);
  } finally {
    remove();
  }
}
