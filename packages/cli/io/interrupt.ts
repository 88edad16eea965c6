import process from "node:process";
import { Failure, INTERRUPTED } from "../failure.ts";

/** Lets Ctrl-C end a store through its signal, so that it tidies up. A second one ends the process. */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  function interrupt(): void {
    if (controller.signal.aborted) process.exit(INTERRUPTED);
    controller.abort(new Failure("interrupted; nothing was changed", INTERRUPTED));
  }
  const signals = process.platform === "win32" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];
  for (const signal of signals) process.on(signal, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of signals) process.off(signal, interrupt);
  }
}
