import { DirobjError, isStackOverflow } from "../errors/errors.ts";
import { shared } from "../runtime/shared.ts";

/**
 * Work that both the sync and the async entry points can drive. It yields a
 * promise to get its result, or a number of milliseconds to sleep, where 0 only
 * offers the event loop a turn, or steps to be run on a stack of their own.
 */
export type Steps<T> = Generator<PromiseLike<unknown> | number | { readonly detached: Steps<unknown> }, T, unknown>;

/** The result of a part that may or may not have to wait. */
export type Maybe<T> = T | PromiseLike<T>;

const SLICE_MS = 8;
/** Lets a small call end without a pause even while its code is being compiled. On Deno the first pause takes 10 ms. */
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

/** For a walker's recursion: each `yield*` takes stack, which a deep tree would use up. */
export function atDepth<T>(depth: number, steps: Steps<T>): Steps<T> {
  return depth % LEVELS_PER_STACK === LEVELS_PER_STACK - 1 ? detach(steps) : steps;
}

export function asyncOnly(path: string, part: string): DirobjError {
  return new DirobjError("ASYNC_ONLY", path, `${part} is async-only; call the function without "Sync"`);
}

/** Like `wait`, but a sync call fails with an error that names the part. */
export function* waitFor<T>(value: Maybe<T>, sync: boolean, path: string, part: string): Steps<T> {
  if (sync && isThenable(value)) {
    value.then(undefined, () => {});
    throw asyncOnly(path, part);
  }
  return yield* wait(value);
}

/** The limits allow 1,000 levels of directories and as many in a file, which is more than some stacks do. */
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

/** Runs a part of a larger call, within that call's time slice. */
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
