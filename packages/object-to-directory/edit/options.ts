import type { InputSchema, LoadOptions, StandardSchema } from "@dirobj/directory-to-object/interfaces";
import type { AutoHandlerOptions } from "../types/builder.ts";
import type { CommitOptions, ValueStorageHandlerOptions } from "../types/options.ts";

/**
 * Changes the value in place, or returns a new one. Under `at` it also gets `replace`, which puts a value of any kind
 * in the part's place, or with `undefined` removes it.
 */
export type EditFunction<T> = (value: T, replace: (value: unknown) => void) => unknown;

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
    LoadOptions,
    | "at"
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
    | "strict"
  >,
  Pick<
    ValueStorageHandlerOptions,
    "dryRun" | "identity" | "portableNames" | "propertyNameEncoder"
  >,
  CommitOptions {
  /**
   * The files of deleted keys are removed, unless this is `false`, which reports them as stale.
   * `true` also lets the root change from an object to an array, or back.
   */
  prune?: boolean | undefined;
  /** Must accept the new value. The edit function gets what is in the files, which is the schema's input. */
  schema?: InputSchema<T> | undefined;
  /** Under `at`, a schema for the whole new value. The edit then has to read all of it. */
  rootSchema?: StandardSchema | undefined;
  /** `"follow"` lets a change to a YAML anchor reach its users. By default they keep their values, with a warning. */
  aliases?: "pin" | "follow" | undefined;
  /** How to write scalars of the new value, by JSON Pointer, such as `{ "/version": "1.0" }`. */
  spelling?: Readonly<Record<string, string>> | undefined;
  /** How often to load and edit again after a `CONFLICT`. A retry locks other stores out. Default 0. */
  retries?: number | undefined;
  /** Adds a `.dirobj` where names alone would give the keys another order. Default `true`. */
  keepOrder?: boolean | undefined;
  /** Lays new keys out as `Handlers.auto` does. By default each is one file, in the format of its siblings. */
  layout?: AutoHandlerOptions | undefined;
  /** Called for each changed file, once the edit is made or, with `dryRun`, found to be possible. */
  onChange?: ((change: FileChange) => void) | undefined;
}
