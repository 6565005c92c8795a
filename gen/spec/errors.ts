/** Bad input or a missing tool. The message is one line that names the cause; commands exit 2. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** A comparison or a build that ran and failed; commands exit 1. */
export class CheckFailure extends Error {
  override readonly name: string = "CheckFailure";
}
