/** Work that must be undone however the process ends: by itself, by an error or by Ctrl-C. */

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const cleanUps = new Set<() => void>();

function cleanUpAll(): void {
  // Latest first, so that a program has stopped before its folder goes.
  for (const cleanUp of [...cleanUps].reverse()) {
    try {
      cleanUp();
    } catch {
      // One that fails must not keep the rest from running.
    }
  }
  cleanUps.clear();
}

function onSignal(signal: NodeJS.Signals): void {
  // Another listener has taken charge of ending the process.
  if (process.listenerCount(signal) > 1) return;
  cleanUpAll();
  listen("off");
  process.kill(process.pid, signal);
}

/** A listener waits for the event loop. So there is none while nothing needs undoing, and Ctrl-C then acts at once. */
function listen(how: "on" | "off"): void {
  process[how]("exit", cleanUpAll);
  for (const signal of SIGNALS) process[how](signal, onSignal);
}

/** Runs `cleanUp` if the process ends before the returned function is called. */
export function untilExit(cleanUp: () => void): () => void {
  if (cleanUps.size === 0) listen("on");
  cleanUps.add(cleanUp);
  return () => {
    if (cleanUps.delete(cleanUp) && cleanUps.size === 0) listen("off");
  };
}
