import type { Location, Steps } from "@dirobj/directory-to-object/internal";
import type { Plan } from "../plan/plan.ts";
import type { View } from "../plan/view.ts";
import type { ValueStorageHandlerOptions } from "../types/options.ts";
import type { FileWriter } from "../types/writer.ts";
import type { Changes } from "./changes.ts";

/** One store, as the place that it goes to sees it. */
export interface Job {
  readonly destination: Location;
  readonly options: ValueStorageHandlerOptions;
  plan(view: View): Steps<Plan>;
}

/** The writers of this package that can show what they hold, each with its direct way in. */
export const targets: WeakMap<FileWriter, (job: Job) => Steps<Changes>> = new WeakMap();
