/** All that goes to stderr: notices, progress and errors. Stdout is kept for the result. */

const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 2000;

const given: string[] = [];
let progressShown = false;
let lastProgress = performance.now();

/** A name from a user's file could hold line breaks or terminal escapes. */
export function oneLine(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

export function clearProgress(): void {
  if (progressShown) process.stderr.write("\r\x1b[K");
  progressShown = false;
}

/** A line that stays. */
export function status(text: string): void {
  clearProgress();
  process.stderr.write(`${text}\n`);
}

/** Something that the user should know, though the command goes on. With --json it is in the result too. */
export function notice(text: string): void {
  given.push(text);
  status(`notice: ${oneLine(text)}`);
}

export function notices(): readonly string[] {
  return given;
}

/** Call it as often as you like: a terminal gets one line that is redrawn, and a log a line every two seconds. */
export function progress(label: string, fraction?: number): void {
  const { isTTY, columns } = process.stderr;
  if (performance.now() - lastProgress < (isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
  lastProgress = performance.now();
  const text = oneLine(fraction === undefined ? label : `${label}: ${Math.floor(100 * Math.min(1, fraction))}%`);
  process.stderr.write(isTTY ? `\r${text.slice(0, (columns || 80) - 1)}\x1b[K` : `${text}\n`);
  progressShown = isTTY;
}
