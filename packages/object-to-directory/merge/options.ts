import type { Format, LoadOptions } from "@dirobj/directory-to-object/interfaces";
import type { ValueStorageHandlerOptions } from "../types/options.ts";

/** Options of {@linkcode mergeDocuments}. */
export interface MergeOptions
  extends Pick<LoadOptions, "encoding" | "onWarning">, Pick<ValueStorageHandlerOptions, "identity"> {
  /** The format, or its name. Default: that of the extension of `path`. */
  format?: Format | string | undefined;
  /**
   * The file's name, which gives the format and appears in messages. A lock file, such as `package-lock.json`, is
   * merged by lines unless `format` is set.
   */
  path?: string | undefined;
  /** The values that never conflict, as globs or as a test of a JSON Pointer. If both sides change one, ours wins. */
  volatile?: string | readonly string[] | ((pointer: string) => boolean) | undefined;
  /** The side that wins each conflict. The other side's changes that do not conflict are still merged. */
  prefer?: "ours" | "theirs" | undefined;
  /** The length of a conflict marker. Default 7. */
  markerSize?: number | undefined;
}

/** A value that the two sides have changed in different ways. In a conflict of comments, the three values are equal. */
export interface Conflict {
  /** The value's JSON Pointer in the document that results if our side wins every conflict. */
  readonly pointer: string;
  /** The value in the base. `undefined` if the base has no such member. */
  readonly base: unknown;
  /**
   * Our value. `undefined` if we have removed it. If both sides have inserted items at one place in a list, this is an
   * array of the items that we inserted.
   */
  readonly ours: unknown;
  /** Their value, by the same rules as `ours`. */
  readonly theirs: unknown;
  /** The member's pointer in our version, if that has it. */
  readonly oursAt: string | undefined;
  /** The member's pointer in their version, if that has it. */
  readonly theirsAt: string | undefined;
}

/** The result of {@linkcode mergeDocuments}. */
export interface MergeResult {
  /** The merged document, with git's conflict markers around each conflict. */
  readonly text: string;
  /** `text` as bytes, in the encoding of the input. */
  readonly bytes: Uint8Array;
  /** The unresolved conflicts. Empty if the merge is clean. */
  readonly conflicts: readonly Conflict[];
  /** The conflicts that `prefer` has decided. */
  readonly decided: readonly Conflict[];
}
