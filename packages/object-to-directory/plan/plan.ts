import type { Warning } from "@dirobj/directory-to-object/interfaces";
import type { Access } from "../disk/access.ts";
import type { FileData } from "../disk/writable_disk.ts";
import type { Rendered } from "./handler.ts";

export interface PlannedFile {
  readonly kind: "file";
  /** Below the destination. */
  readonly path: string;
  readonly data: FileData;
  readonly mode?: number | undefined;
  readonly matches?: Rendered["matches"];
  readonly hasComments?: Rendered["hasComments"];
  /** What has its name now. */
  readonly existing?: "file" | "link" | undefined;
  /** The path of the entry whose mode it takes over, if that has another name. */
  readonly successorOf?: string | undefined;
}

export interface PlannedDirectory {
  readonly kind: "directory";
  readonly path: string;
  readonly exists: boolean;
  /** The path of the entry whose mode it takes over. */
  readonly successorOf?: string | undefined;
  readonly children: readonly Planned[];
}

export type Planned = PlannedFile | PlannedDirectory;

/** Everything in a plan but the files to write. */
export class Effects {
  /** Entries to take out, each a file or a whole directory. */
  readonly remove: string[] = [];
  /** The same, file by file. */
  readonly removed: string[] = [];
  readonly stale: string[] = [];
  readonly skipped: string[] = [];
  readonly warnings: Warning[] = [];
  /** Of a private file that the new content comes from. Nobody else may read what is written. */
  privateSource: Access | undefined;
  /** The calls to handlers that do their own I/O. */
  readonly deferred: (() => Promise<void>)[] = [];
}

/** What the destination should hold, worked out in memory. */
export interface Plan {
  readonly root: PlannedDirectory;
  readonly effects: Effects;
}
