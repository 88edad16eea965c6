import type { SplitOptions } from "../document/options.ts";
import type { Conflict } from "../merge/options.ts";
import type { StoreReport } from "../types/options.ts";

/** Options of {@linkcode syncDocument} and {@linkcode syncDocuments}: those of a split, and their own. */
export interface SyncOptions extends SplitOptions {
  /** The version in which the two last agreed: a file, a git revision, or its bytes. Default: it is found. */
  base?: string | Uint8Array | undefined;
  /** The side that wins each conflict or, if no common version is known, as a whole. */
  prefer?: "document" | "parts" | undefined;
  /** Judges what is in git's index, and writes nothing. Default `false`. */
  staged?: boolean | undefined;
}

/** What a sync has found of one document and its split. */
export interface SyncResult {
  /** The document's path. */
  readonly file: string;
  /** The split's. */
  readonly directory: string;
  /** Which side had changed since they last agreed. It is `"unknown"` if they differ and no common version is known. */
  readonly ahead: "neither" | "document" | "parts" | "both" | "unknown";
  /** In each, `ours` is the document and `theirs` the parts. */
  readonly conflicts: readonly Conflict[];
  /** The conflicts that `prefer` has decided. */
  readonly decided: readonly Conflict[];
  /** Whether a person has to decide. Nothing is then written, for any pair. */
  readonly isBlocked: boolean;
  /** What it did to the parts, if it had to split. */
  readonly report?: StoreReport | undefined;
}
