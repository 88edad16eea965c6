import type { SplitOptions } from "../document/options.ts";
import type { Conflict } from "../merge/options.ts";
import type { StoreReport } from "../types/options.ts";

/** Options of {@linkcode syncDocument} and {@linkcode syncDocuments}. They include the options of a split. */
export interface SyncOptions extends SplitOptions {
  /**
   * The version in which the document and the parts last agreed: a file's path, a git revision, or the bytes. Default:
   * it is found in this clone's record of the last sync, or in git's history.
   */
  base?: string | Uint8Array | undefined;
  /** The side that wins each conflict. If no common version is known, this side replaces the other. */
  prefer?: "document" | "parts" | undefined;
  /** Compares the versions in git's index, and writes nothing. Default `false`. */
  staged?: boolean | undefined;
}

/** The result of syncing one document with its split. */
export interface SyncResult {
  /** The document's path. */
  readonly file: string;
  /** The path of the split's directory. */
  readonly directory: string;
  /** Which side had changed since the two last agreed. `"unknown"` means that they differ and no base was found. */
  readonly ahead: "neither" | "document" | "parts" | "both" | "unknown";
  /** The unresolved conflicts. In each conflict, `ours` is the document and `theirs` is the parts. */
  readonly conflicts: readonly Conflict[];
  /** The conflicts that `prefer` has decided. */
  readonly decided: readonly Conflict[];
  /** Whether the sync needs a decision, for a conflict or an unknown base. If so, nothing is written for any pair. */
  readonly isBlocked: boolean;
  /** The files that were created, updated and removed, if the sync split the document. */
  readonly report?: StoreReport | undefined;
}
