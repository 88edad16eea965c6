// Compares a plan with the destination.
import { decode, sameBytes, sliceIsOver, type Steps, tryDecode } from "@dirobj/directory-to-object/internal";
import type { Ledger, Plan, Planned, PlannedFile } from "../plan/plan.ts";
import type { View } from "../plan/view.ts";
import type { StoreReport, ValueStorageHandlerOptions } from "../types/options.ts";

/** The least that turns the destination into the plan. */
export class Changes {
  /** Each a file or a whole new directory. */
  readonly put: Planned[] = [];
  readonly ledger: Ledger;
  readonly report: StoreReport;

  constructor(ledger: Ledger) {
    this.ledger = ledger;
    this.report = {
      created: [],
      updated: [],
      removed: ledger.removed,
      unchanged: [],
      stale: ledger.stale,
      skipped: ledger.skipped,
    };
  }

  get isEmpty(): boolean {
    return this.put.length === 0 && this.ledger.remove.length === 0;
  }

  add(node: Planned): void {
    this.put.push(node);
    for (const file of filesIn(node)) this.report[file.existing ? "updated" : "created"].push(file.path);
  }
}

export function filesIn(node: Planned, files: PlannedFile[] = []): PlannedFile[] {
  if (node.kind === "file") files.push(node);
  else for (const child of node.children) filesIn(child, files);
  return files;
}

function isUpToDate({ path, data, matches }: PlannedFile, view: View): boolean {
  if (typeof data !== "string") {
    const old = view.read(path, data.length);
    return old !== undefined && sameBytes(old, data);
  }
  // Room for another encoding and a person's layout, but not for reading a huge file that cannot match.
  const old = view.read(path, data.length * 16 + 2 ** 20);
  if (old === undefined) return false;
  if (tryDecode(old, "utf-8") === data) return true;
  try {
    return matches?.(decode(old, path).text) ?? false;
  } catch {
    return false;
  }
}

/** With `onlyWhether`, it stops at the first difference. */
export function* compare(
  plan: Plan,
  view: View,
  options: ValueStorageHandlerOptions,
  onlyWhether = false,
): Steps<Changes> {
  const changes = new Changes(plan.ledger);
  const total = options.onProgress ? filesIn(plan.root).filter((file) => file.existing === "file").length : 0;
  let done = 0;
  function* visit(nodes: readonly Planned[]): Steps<void> {
    for (const node of nodes) {
      if (onlyWhether && !changes.isEmpty) return;
      options.signal?.throwIfAborted();
      if (node.kind === "directory" && node.exists) yield* visit(node.children);
      else if (node.kind === "directory" || node.existing !== "file") changes.add(node);
      else {
        if (isUpToDate(node, view)) changes.report.unchanged.push(node.path);
        else changes.add(node);
        options.onProgress?.({ phase: "compare", path: node.path, done: ++done, total });
      }
      if (sliceIsOver()) yield 0;
    }
  }
  yield* visit(plan.root.children);
  return changes;
}
