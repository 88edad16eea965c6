import type { Format, LoadOptions } from "@dirobj/directory-to-object/interfaces";
import type { ValueStorageHandlerOptions } from "../types/options.ts";

/** Options of {@linkcode mergeDocuments}. */
export interface MergeOptions
  extends Pick<LoadOptions, "encoding" | "onWarning">, Pick<ValueStorageHandlerOptions, "identity"> {
  /** The format, or its name. Default: that of the extension of `path`. */
  format?: Format | string | undefined;
  /** The file's name, for its format and for messages. A lock file with no `format` is merged by lines alone. */
  path?: string | undefined;
  /** Globs of values that never conflict, or a test of their pointers. If both sides have changed one, ours wins. */
  volatile?: string | readonly string[] | ((pointer: string) => boolean) | undefined;
  /** The side that wins each conflict. All else is still merged. */
  prefer?: "ours" | "theirs" | undefined;
  /** The length of a conflict marker. Default 7. */
  markerSize?: number | undefined;
}

/** A place that the two sides have changed in different ways. If only its comment differs, its values are equal. */
export interface Conflict {
  /** A JSON Pointer into the result, as that is with our side of each conflict. */
  readonly pointer: string;
  /** `undefined` if the base has no such member. */
  readonly base: unknown;
  /** `undefined` if we have removed it. Of two insertions at one place in a list: all the items that we inserted. */
  readonly ours: unknown;
  /** Likewise. */
  readonly theirs: unknown;
  /** The member's pointer in our version, if that has it. */
  readonly oursAt: string | undefined;
  /** Likewise. */
  readonly theirsAt: string | undefined;
}

/** What {@linkcode mergeDocuments} gives. */
export interface MergeResult {
  /** With git's markers around each conflict. */
  readonly text: string;
  /** The text in the versions' encoding. */
  readonly bytes: Uint8Array;
  /** Empty if the merge is clean. */
  readonly conflicts: readonly Conflict[];
  /** The conflicts that `prefer` has decided. */
  readonly decided: readonly Conflict[];
}
