import type { Command } from "commander";
import type { CommonOptions } from "./options.ts";

/** What a command has to say when it is done. */
export interface Report {
  /** For stdout. */
  readonly text: string;
  /** For stdout with --json, where `ok` and `notices` join it. */
  readonly json: object;
  /** A comparison or a build failed: exit 1. */
  readonly failed?: boolean;
}

/** What each command's file exports as `command`. To refuse its input, `run` throws an InputError. */
export interface Subcommand<Options extends CommonOptions = CommonOptions> {
  /** Adds its arguments, and its options beyond --preset, --config and --json. */
  declare(command: Command): void;
  /** Gives no report if it has used stdout for something else. */
  run(options: Options, args: string[]): Promise<Report | undefined>;
}
