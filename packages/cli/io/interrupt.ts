import process from "node:process";
import { setImmediate } from "node:timers/promises";
import { Failure, INTERRUPTED } from "../failure.ts";

const SIGNALS = process.platform === "win32" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];

let listener: (() => void) | undefined;

function listen(next: typeof listener): void {
  for (const signal of SIGNALS) {
    if (listener) process.off(signal, listener);
    if (next) process.on(signal, next);
  }
  listener = next;
}

/** Lets Ctrl-C end a store through its signal, so that it tidies up. A second one ends the process. */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const [controller, outer] = [new AbortController(), listener];
  listen(() => {
    if (controller.signal.aborted) process.exit(INTERRUPTED);
    controller.abort(new Failure("interrupted; nothing was changed", INTERRUPTED));
  });
  try {
    return await work(controller.signal);
  } finally {
    listen(outer);
  }
}

/**
 * Lets Ctrl-C end the process during work that writes nothing, and that may not return for hours, such as a query.
 * A listener would never get its turn.
 */
export async function killably<T>(work: () => T, signal: AbortSignal): Promise<T> {
  // A Ctrl-C that has come but has not been heard would be lost with the listener.
  for (let turn = 0; turn < 2; turn++) await setImmediate();
  signal.throwIfAborted();
  const outer = listener;
  listen(undefined);
  try {
    return work();
  } finally {
    listen(outer);
  }
}
