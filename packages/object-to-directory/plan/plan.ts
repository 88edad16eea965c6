import type { Warning } from "@dirobj/directory-to-object/interfaces";
import type { Access } from "../disk/access.ts";
import type { FileData } from "../disk/writable_disk.ts";
import type { Rendered } from "./handler.ts";

export interface PlannedFile {
  readonly kind: "file";
  /** Relative to the destination. */
  readonly path: string;
  readonly data: FileData;
  readonly mode?: number | undefined;
  readonly matches?: Rendered["matches"];
  readonly hasComments?: Rendered["hasComments"];
  /** The type of the entry that is at this path now, if any. */
  readonly existing?: "file" | "link" | undefined;
  /** The path of an old entry with another name, whose owner and mode this file inherits. */
  readonly successorOf?: string | undefined;
}

export interface PlannedDirectory {
  readonly kind: "directory";
  readonly path: string;
  readonly exists: boolean;
  /** The path of an old entry whose owner and mode this directory inherits. */
  readonly successorOf?: string | undefined;
  readonly children: readonly Planned[];
}

export type Planned = PlannedFile | PlannedDirectory;

/** Everything in a plan but the files to write. */
export class Effects {
  /** The entries to remove. Each is a file or a whole directory. */
  readonly remove: string[] = [];
  /** The same removals, listed file by file for the report. */
  readonly removed: string[] = [];
  readonly stale: string[] = [];
  readonly skipped: string[] = [];
  readonly warnings: Warning[] = [];
  /** The owner and mode of a private file that the new content comes from. What is written must be just as private. */
  privateSource: Access | undefined;
  /** The calls to handlers that do their own I/O. */
  readonly deferred: (() => Promise<void>)[] = [];
}

/** What the destination should hold, worked out in memory. */
export interface Plan {
  readonly root: PlannedDirectory;
  readonly effects: Effects;
}
