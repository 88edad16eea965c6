import { DirobjError, isStackOverflow } from "../errors/errors.ts";
import { shared } from "../runtime/shared.ts";

/**
 * Work that both the sync and the async entry points can run. The generator yields a promise to get its result, or a
 * number of milliseconds to sleep (0 only gives the event loop a turn), or `detached` steps to run on a fresh stack.
 */
export type Steps<T> = Generator<PromiseLike<unknown> | number | { readonly detached: Steps<unknown> }, T, unknown>;

/** A result that may be synchronous or asynchronous. */
export type Maybe<T> = T | PromiseLike<T>;

const SLICE_MS = 8;
/**
 * The first slice is longer, so that a small call needs no pause during warm-up. On Deno the first pause takes 10 ms.
 */
const FIRST_SLICE_MS = 14;
const slice = shared("time slice", () => ({ end: 0 }));

/** Whether the event loop is due a turn: `if (sliceIsOver()) yield 0`. */
export function sliceIsOver(): boolean {
  return performance.now() > slice.end;
}

function startSlice(): void {
  slice.end = performance.now() + (slice.end === 0 ? FIRST_SLICE_MS : SLICE_MS);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

export function* wait<T>(value: Maybe<T>): Steps<T> {
  return (isThenable(value) ? yield value : value) as T;
}

const LEVELS_PER_STACK = 32;

function* detach<T>(detached: Steps<T>): Steps<T> {
  return (yield { detached }) as T;
}

/** Wrap recursive calls in this. Each `yield*` uses stack space, so a deep tree gets a fresh stack at intervals. */
export function atDepth<T>(depth: number, steps: Steps<T>): Steps<T> {
  return depth % LEVELS_PER_STACK === LEVELS_PER_STACK - 1 ? detach(steps) : steps;
}

export function asyncOnly(path: string, part: string): DirobjError {
  return new DirobjError("ASYNC_ONLY", path, `${part} is async-only; call the function without "Sync"`);
}

/** Like `wait`, but in a sync call a promise is an error. `part` names the source of the promise in that error. */
export function* waitFor<T>(value: Maybe<T>, sync: boolean, path: string, part: string): Steps<T> {
  if (sync && isThenable(value)) {
    value.then(undefined, () => {});
    throw asyncOnly(path, part);
  }
  return yield* wait(value);
}

/** Reports a stack overflow as a `LIMIT` error. The default limits allow deeper nesting than some stacks can hold. */
function* withinStack<T>(steps: Steps<T>): Steps<T> {
  try {
    return yield* steps;
  } catch (cause) {
    if (!isStackOverflow(cause)) throw cause;
    throw new DirobjError("LIMIT", "", "is nested too deeply for this runtime's stack", { cause });
  }
}

export function runSync<T>(given: Steps<T>): T {
  const steps = withinStack(given);
  let step = steps.next();
  while (!step.done) {
    let result: unknown;
    try {
      if (typeof step.value === "number") {
        if (step.value > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, step.value);
        startSlice();
      } else if ("detached" in step.value) result = runSync(step.value.detached);
      else {
        step.value.then(undefined, () => {});
        throw asyncOnly("", "a part of this call");
      }
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(result);
  }
  return step.value;
}

export function sleep(milliseconds: number): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };
  return new Promise((resolve) => {
    if (milliseconds === 0 && setImmediate) setImmediate(resolve);
    else setTimeout(resolve, milliseconds);
  });
}

export function runAsync<T>(steps: Steps<T>): Promise<T> {
  if (sliceIsOver()) startSlice();
  return continueAsync(withinStack(steps));
}

/** Runs steps that belong to a larger call, within that call's time slice. */
export async function continueAsync<T>(steps: Steps<T>): Promise<T> {
  let step = steps.next();
  while (!step.done) {
    let result: unknown;
    try {
      if (typeof step.value === "number") {
        await sleep(step.value);
        startSlice();
      } else result = await ("detached" in step.value ? continueAsync(step.value.detached) : step.value);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next(result);
  }
  return step.value;
}
