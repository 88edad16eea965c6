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
  /** Whether an old text, given with LF line ends, holds the same value and can stay as a person saved it. */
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
  /** For `./compat`: only what its handlers write is written, over whatever is there, and any object is a directory. */
  readonly isLiteral?: boolean | undefined;
  /** An array's items keep the entries that they have in the destination, which these formats read. */
  readonly itemFormats?: FormatsByExtension;
  /** Whether a directory that has no layout yet keeps all its members in one file, and the handler of that file. */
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
  /** Of the files that it, and handlers within it, write. No other kind is ever removed. */
  readonly extensions: readonly string[];
  /** Of those that it can read back. */
  readonly formats?: FormatsByExtension | undefined;
  /** Its builder's, if they are not the runtime's. */
  readonly writers?: Writers | undefined;
  readonly doesOwnIo?: boolean;
  /** Of a handler that takes only some paths. */
  readonly paths?: { readonly globs: readonly string[]; readonly matches: PathTest } | undefined;
  /** Whether it chooses a form for everything inside a value too, and asks no other handler. */
  readonly isAuto?: boolean;
  /** For `./compat`: where it is given no options, it passes none on. */
  readonly isLiteral?: boolean;
  accepts(placement: Placement): boolean;
  output(placement: Placement): Output;
  /** The form of the root, for a handler that has a say in it. */
  rootOutput?: ((placement: Placement) => DirectoryOutput | undefined) | undefined;
}

export function extensionsOf(handlers: readonly Handler[]): string[] {
  return [...new Set(handlers.flatMap((handler) => handler.extensions))];
}
