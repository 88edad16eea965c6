import type { InputSchema, LoadOptions, StandardSchema } from "@dirobj/directory-to-object/interfaces";
import type { AutoHandlerOptions } from "../types/builder.ts";
import type { CommitOptions, ValueStorageHandlerOptions } from "../types/options.ts";

/**
 * The function that makes an edit. It changes `value` in place, or returns a new value.
 *
 * With the `at` option it also gets `replace`. `replace(other)` replaces the value at that pointer with a value of any
 * type, and `replace(undefined)` removes it.
 */
export type EditFunction<T> = (value: T, replace: (value: unknown) => void) => unknown;

/** One file that an edit changes. */
export interface FileChange {
  /** The file's path, relative to the edited directory. */
  readonly path: string;
  /** The old content, or `undefined` for a new file. */
  readonly before: Uint8Array | undefined;
  /** The new content, or `undefined` for a removed file. */
  readonly after: Uint8Array | undefined;
}

/** Options of {@linkcode editDirectory} and {@linkcode editFile}. Many are shared with loads and stores. */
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
   * By default, the files of deleted keys are removed. `false` keeps them, and reports them as stale. `true` removes
   * them, and also lets the root change from an object to an array, or back.
   */
  prune?: boolean | undefined;
  /**
   * A schema that the new value must pass. The edit function gets the value as it is in the files, which is the
   * schema's input type.
   */
  schema?: InputSchema<T> | undefined;
  /**
   * With `at`, a schema for the whole new value, not only the value at that pointer. The edit then reads every file.
   */
  rootSchema?: StandardSchema | undefined;
  /**
   * What happens to YAML aliases when their anchor's value changes. With `"pin"`, the default, each alias is replaced
   * by its old value, with a warning. With `"follow"`, the aliases stay and get the new value.
   */
  aliases?: "pin" | "follow" | undefined;
  /** The exact text to write for scalars of the new value, by JSON Pointer, such as `{ "/version": "1.0" }`. */
  spelling?: Readonly<Record<string, string>> | undefined;
  /** How many times to load and edit again after a `CONFLICT` error. Other stores wait during a retry. Default 0. */
  retries?: number | undefined;
  /**
   * Records the order of keys in a `.dirobj` file, if the file names alone would give another order. Default `true`.
   */
  keepOrder?: boolean | undefined;
  /** `Handlers.auto` options for new keys. By default, each new key is one file in the format of its siblings. */
  layout?: AutoHandlerOptions | undefined;
  /** Called for each changed file, once the edit is made or, with `dryRun`, found to be possible. */
  onChange?: ((change: FileChange) => void) | undefined;
}
