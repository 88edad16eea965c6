import type { Format } from "@dirobj/directory-to-object/interfaces";
import type { Maybe, Notes, PathTest } from "@dirobj/directory-to-object/internal";
import type { FileData } from "../disk/writable_disk.ts";
import type { ValueStorageHandler } from "../types/handler.ts";
import type { ValueStorageHandlerOptions } from "../types/options.ts";
import type { DirectoryCreator, FileWriter } from "../types/writer.ts";
import type { Placement } from "./placement.ts";

export type FormatsByExtension = ReadonlyMap<string, Format | "text">;

export interface Rendered {
  readonly data: FileData;
  readonly notes?: Notes | undefined;
  /** Whether the old file's text, passed with LF line endings, holds the same value. The file is then left alone. */
  readonly matches?: ((oldText: string) => boolean) | undefined;
  /** Whether a file of this format has comments, which writing over it would drop. */
  readonly hasComments?: ((oldText: string) => boolean) | undefined;
}

export interface FileOutput {
  readonly kind: "file";
  readonly extension: string;
  readonly format?: Format | undefined;
  render(placement: Placement): Maybe<Rendered>;
}

export interface DirectoryOutput {
  readonly kind: "directory";
  readonly handlers: readonly Handler[];
  readonly keyProperty?: string | undefined;
  readonly defaults?: ValueStorageHandlerOptions | undefined;
  /** For `./compat`: writes only the handlers' files, ignores what exists, and makes a directory of any object. */
  readonly isLiteral?: boolean | undefined;
  /** If set, an array's items keep their old entries. These formats read the old entries, to match them with items. */
  readonly itemFormats?: FormatsByExtension;
  /**
   * Lets a directory with no entries yet keep all its members in one file, if `isWanted`. `handler` writes that file.
   */
  readonly spread?: { readonly isWanted: () => boolean; readonly handler: Handler };
}

/** A handler that does its own I/O, once the plan is committed. */
export interface CustomOutput {
  readonly kind: "custom";
  readonly handler: ValueStorageHandler;
}

/** What a value becomes. */
export type Output = FileOutput | DirectoryOutput | CustomOutput;

export interface Writers {
  readonly fileWriter?: FileWriter | undefined;
  readonly directoryCreator?: DirectoryCreator | undefined;
  /** Throws if a directory below the root must not be written into. */
  readonly checkDirectory?: ((url: URL) => void) | undefined;
}

/** A handler as the planner sees it. */
export interface Handler {
  readonly name: string;
  /** The extensions that this handler and its nested handlers write. Files with other extensions are never removed. */
  readonly extensions: readonly string[];
  /** The formats of the files that the handler can read back. */
  readonly formats?: FormatsByExtension | undefined;
  /** The writers of the handler's builder, if they are custom ones. */
  readonly writers?: Writers | undefined;
  readonly doesOwnIo?: boolean;
  /** The globs of a handler that takes only some paths. */
  readonly paths?: { readonly globs: readonly string[]; readonly matches: PathTest } | undefined;
  /** Whether this is `auto`, which lays out everything inside a value without asking the other handlers. */
  readonly isAuto?: boolean;
  /** For `./compat`: if the caller gives no options, the custom handler gets `undefined` instead of `{}`. */
  readonly isLiteral?: boolean;
  accepts(placement: Placement): boolean;
  output(placement: Placement): Output;
  /** Lets the first handler of a store decide how the root directory itself is stored. */
  rootOutput?: ((placement: Placement) => DirectoryOutput | undefined) | undefined;
}

export function extensionsOf(handlers: readonly Handler[]): string[] {
  return [...new Set(handlers.flatMap((handler) => handler.extensions))];
}
