import { type Location, shared, type Steps } from "@dirobj/directory-to-object/internal";
import type { Changes } from "../plan/changes.ts";
import type { OldTree } from "../plan/old_tree.ts";
import type { Plan } from "../plan/plan.ts";
import type { ValueStorageHandlerOptions } from "../types/options.ts";
import type { FileWriter } from "../types/writer.ts";

/** One store, as the place that it goes to sees it. */
export interface Job {
  readonly destination: Location;
  readonly options: ValueStorageHandlerOptions;
  plan(oldTree: OldTree): Steps<Plan>;
  /** Sees the changes under the lock, just before they are made, and may refuse them. A dry run shows them too. */
  approve?(changes: Changes, oldTree: OldTree): void;
}

/** The writers of this package that can show what they hold, each with its direct way in. */
export const targets: WeakMap<FileWriter, (job: Job) => Steps<Changes>> = shared("writers", () => new WeakMap());
