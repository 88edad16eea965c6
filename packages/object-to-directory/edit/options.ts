import type { LoadOptions } from "@dirobj/directory-to-object/interfaces";
import type { AutoHandlerOptions } from "../types/builder.ts";
import type { ValueStorageHandlerOptions } from "../types/options.ts";

/** Changes the value in place, or returns a new one. */
export type EditFunction<T> = (value: T) => unknown;

/** One file that an edit changes. */
export interface FileChange {
  /** Below the directory. */
  readonly path: string;
  /** `undefined` for a new file. */
  readonly before: Uint8Array | undefined;
  /** `undefined` for a file that is removed. */
  readonly after: Uint8Array | undefined;
}

/** Options of {@linkcode editDirectory}: those of a load and of a store that apply, and its own. */
export interface EditOptions<T = unknown> extends
  Pick<
    LoadOptions<T>,
    | "bigIntegers"
    | "encoding"
    | "exactText"
    | "ignore"
    | "includeHidden"
    | "includeSymlinks"
    | "limits"
    | "loaders"
    | "onSkip"
    | "propertyNameDecoder"
    | "schema"
    | "strict"
  >,
  Pick<
    ValueStorageHandlerOptions,
    "dryRun" | "durable" | "onProgress" | "onWarning" | "portableNames" | "propertyNameEncoder" | "signal"
  > {
  /** Removes the files of deleted keys. Default `true`; with `false` they are reported as stale. */
  prune?: boolean | undefined;
  /** Adds a `.dirobj` where names alone would give the keys another order. Default `true`. */
  keepOrder?: boolean | undefined;
  /** Lays new keys out as `Handlers.auto` does. By default each is one file, in the format of its siblings. */
  layout?: AutoHandlerOptions | undefined;
  /** Called for each changed file, once the edit is made or, with `dryRun`, found to be possible. */
  onChange?: ((change: FileChange) => void) | undefined;
}
