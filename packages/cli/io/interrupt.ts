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

/** Turns Ctrl-C into an abort signal, so that a store can clean up. A second Ctrl-C ends the process at once. */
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
 * Lets Ctrl-C kill the process during blocking work that writes nothing, such as a slow query. The signal listener is
 * removed meanwhile, because it could not run before the work ends.
 */
export async function killably<T>(work: () => T, signal: AbortSignal): Promise<T> {
  // Let a pending Ctrl-C reach the listener before the listener is removed.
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
