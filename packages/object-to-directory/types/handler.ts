import type { ValueStorageHandlerOptions } from "./options.ts";

/** Decides whether a handler takes a value. */
export type CanStoreValueFunc = (pathInSource: string, destinationUrl: URL, value: unknown) => boolean;

/**
 * Stores values. Handlers are tried in order, and the first that accepts a value stores it. `pathInSource` is the path
 * of the value, with a `/` before each key: the key `/pets` in `paths` is at `/paths/%2Fpets`. `destinationUrl` is
 * where the value goes, without a file extension.
 */
export interface ValueStorageHandler {
  /** Names the handler in messages. */
  readonly name: string;
  /** Whether the handler accepts this value. */
  canStoreValue(pathInSource: string, destinationUrl: URL, value: unknown): boolean;
  /** Stores the value. The directory that holds `destinationUrl` exists. */
  storeValue(
    pathInSource: string,
    destinationUrl: URL,
    value: unknown,
    options?: ValueStorageHandlerOptions,
  ): Promise<void>;
}

/**
 * A handler with chainable methods. Each method returns a new, frozen handler. A value must meet every condition in the
 * chain.
 */
export interface FluentHandler extends ValueStorageHandler {
  /** Stores the value at `destination`, which is a path or a URL. */
  storeValue(
    pathInSource: string,
    destination: string | URL,
    value: unknown,
    options?: ValueStorageHandlerOptions,
  ): Promise<void>;
  /** Gives the handler another name in messages. */
  withName(name: string): FluentHandler;
  /** Takes only values that `predicate` accepts. */
  when(predicate: CanStoreValueFunc): FluentHandler;
  /** Takes only values whose path matches the glob. */
  whenPathMatches(glob: string): FluentHandler;
  /** Takes only values whose path matches all of the globs. */
  whenPathMatchesEvery(globs: Iterable<string>): FluentHandler;
  /** Takes only values whose path matches one of the globs. */
  whenPathMatchesSome(globs: Iterable<string>): FluentHandler;
  /** Takes only arrays. */
  whenIsArray(): FluentHandler;
  /** Takes only objects: not arrays, and not `null`. */
  whenIsObject(): FluentHandler;
  /** Takes only values with this `typeof`. */
  whenIsTypeOf(type: string): FluentHandler;
  /** Takes only instances of this class. */
  whenIsInstanceOf(type: abstract new (...args: never[]) => unknown): FluentHandler;
}
