import type { StoreReport } from "@dirobj/object-to-directory";
import { tell } from "./terminal.ts";

const MOST_PATHS = 10;

/** Prints what a store did. A long list of files is left out, except in a dry run. */
export function summarize(directory: string, report: StoreReport, dryRun = false): void {
  const changes = (["created", "updated", "removed"] as const).flatMap((kind) =>
    report[kind].map((path) => `${kind} ${path}`)
  );
  if (dryRun || changes.length <= MOST_PATHS) { for (const change of changes) tell(`  ${change}`); }
  const counts = Object.entries(report).filter(([, paths]) => paths.length > 0).map(([kind, paths]) =>
    `${paths.length} ${kind}`
  );
  tell(`${directory}: ${counts.join(", ") || "nothing to do"}${dryRun ? " (dry run, nothing was written)" : ""}`);
}
