import { runAsync, type Steps } from "../steps/steps.ts";
import type { Callback } from "./model.ts";

/** Serves a function whose last arguments are options, a callback, both or neither. */
export function withCallback<Options, T>(
  second: Options | Callback<T> | undefined,
  third: Callback<T> | undefined,
  work: (options: Partial<Options>) => Steps<T>,
): Promise<T> | undefined {
  const [options, callback] = typeof second === "function" ? [undefined, second as Callback<T>] : [second, third];
  const result = runAsync(work(options ?? {}));
  if (!callback) return result;
  // Call back outside the promise chain, so that an error in the callback is uncaught and causes no second call.
  result.then(
    (value) => queueMicrotask(() => callback(null, value)),
    (error) => queueMicrotask(() => callback(error, undefined as T)),
  );
  return undefined;
}
