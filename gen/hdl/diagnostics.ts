import { Site } from "./site.ts";

export interface Fault {
  /** File and line. */
  readonly where: string;
  readonly message: string;
}

/** Everything that is wrong with a design, one fault a line. */
export class ElaborationError extends Error {
  override readonly name: string = "ElaborationError";
  readonly faults: readonly Fault[];

  constructor(faults: readonly Fault[]) {
    super(faults.map(({ where, message }) => `${where}: ${message}`).join("\n"));
    this.faults = faults;
  }
}

let collected: Fault[] | undefined;

/** Notes a fault. During elaboration the caller goes on, so that all faults are seen together. */
export function report(message: string, site: Site = new Site()): void {
  const fault = { where: site.toString(), message };
  if (!collected) throw new ElaborationError([fault]);
  if (!collected.some((other) => other.where === fault.where && other.message === message)) collected.push(fault);
}

/** Thrown after a report that leaves nothing to go on with. */
export class GiveUp extends Error {}

export function collectingFaults<Result>(work: () => Result): Result {
  const outer = { collected, limit: Error.stackTraceLimit };
  const faults: Fault[] = [];
  collected = faults;
  Error.stackTraceLimit = 16;
  try {
    const result = work();
    if (faults.length === 0) return result;
  } catch (error) {
    if (!(error instanceof GiveUp)) throw error;
  } finally {
    collected = outer.collected;
    Error.stackTraceLimit = outer.limit;
  }
  throw new ElaborationError(faults);
}
