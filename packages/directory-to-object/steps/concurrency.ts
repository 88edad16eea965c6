import { continueAsync, type Maybe, sliceIsOver, type Steps } from "./steps.ts";

/** Runs a call once there is room for it. */
export type Gate = <T>(call: () => Maybe<T>) => Promise<T>;

export function newGate(size: number): Gate {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async (call) => {
    if (running < size) running++;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await call();
    } finally {
      const next = waiting.pop();
      if (next) next();
      else running--;
    }
  };
}

/** A reader whose promises settle at once would otherwise never let a timer or an abort through. */
function* inTurn(steps: Steps<void>): Steps<void> {
  if (sliceIsOver()) yield 0;
  yield* steps;
}

/** Works on up to `width` items at once. After a failure it lets the started ones end, then throws. */
export async function forEachConcurrently<T>(
  items: readonly T[],
  width: number,
  work: (item: T) => Steps<void>,
): Promise<void> {
  const failures: unknown[] = [];
  let next = 0;
  async function worker(): Promise<void> {
    while (next < items.length && failures.length === 0) {
      await continueAsync(inTurn(work(items[next++]!))).catch((error) => failures.push(error));
    }
  }
  await Promise.all(Array.from({ length: Math.min(width, items.length) }, worker));
  if (failures.length > 0) throw failures[0];
}
