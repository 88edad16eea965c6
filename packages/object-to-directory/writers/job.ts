import { type Location, shared, type Steps } from "@dirobj/directory-to-object/internal";
import type { Changes } from "../plan/changes.ts";
import type { OldTree } from "../plan/old_tree.ts";
import type { Plan } from "../plan/plan.ts";
import type { ValueStorageHandlerOptions } from "../types/options.ts";
import type { FileWriter } from "../types/writer.ts";

/** What a target (disk, memory or a custom writer) needs to carry out one store. */
export interface Job {
  readonly destination: Location;
  readonly options: ValueStorageHandlerOptions;
  plan(oldTree: OldTree): Steps<Plan>;
  /** Called under the lock, just before the changes are made, and may throw to refuse them. A dry run calls it too. */
  approve?(changes: Changes, oldTree: OldTree): void;
}

/** For each built-in writer that can list its own files, the function that carries out a whole store. */
export const targets: WeakMap<FileWriter, (job: Job) => Steps<Changes>> = shared("writers", () => new WeakMap());
