// Compares a plan with the destination.
import type { Warning } from "@dirobj/directory-to-object/interfaces";
import {
  decode,
  newWarning,
  sameBytes,
  sliceIsOver,
  type Steps,
  toLineFeeds,
  tryDecode,
} from "@dirobj/directory-to-object/internal";
import type { Ledger, Plan, Planned, PlannedFile } from "../plan/plan.ts";
import type { View } from "../plan/view.ts";
import type { StoreReport, ValueStorageHandlerOptions } from "../types/options.ts";

/** The least that turns the destination into the plan. */
export class Changes {
  /** Each a file or a whole new directory. */
  readonly put: Planned[] = [];
  readonly ledger: Ledger;
  readonly report: StoreReport;
  /** The plan's, and those of the comparison. */
  readonly warnings: Warning[];

  constructor(ledger: Ledger) {
    this.ledger = ledger;
    this.warnings = [...ledger.warnings];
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

  /** Once all is added: a file that is removed and made again was updated. */
  finishReport(): void {
    const { report } = this;
    if (report.removed.length === 0) return;
    const [created, removed] = [new Set(report.created), new Set(report.removed)];
    report.updated = [...report.updated, ...report.created.filter((path) => removed.has(path))];
    report.created = report.created.filter((path) => !removed.has(path));
    report.removed = [...removed].filter((path) => !created.has(path));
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

/** Asks about the old file's text. One that cannot be decoded or parsed answers no. */
function holds(question: ((text: string) => boolean) | undefined, old: Uint8Array | undefined): boolean {
  try {
    return question !== undefined && old !== undefined && question(toLineFeeds(decode(old, "").text));
  } catch {
    return false;
  }
}

function compareFile(file: PlannedFile, view: View, changes: Changes): void {
  const { path, data } = file;
  // A text gets room for another encoding and a person's layout, but a huge file that cannot match is not read.
  const old = view.read(path, typeof data === "string" ? data.length * 16 + 2 ** 20 : data.length);
  const isSame = old !== undefined &&
    (typeof data === "string" ? tryDecode(old, "utf-8") === data : sameBytes(old, data));
  if (isSame || holds(file.matches, old)) return void changes.report.unchanged.push(path);
  changes.add(file);
  if (holds(file.hasComments, old)) changes.warnings.push(commentsDropped(path));
}

export function commentsDropped(path: string): Warning {
  return newWarning("COMMENTS", path, "loses comments, as the new value cannot be written around them");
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
        compareFile(node, view, changes);
        options.onProgress?.({ phase: "compare", path: node.path, done: ++done, total });
      }
      if (sliceIsOver()) yield 0;
    }
  }
  yield* visit(plan.root.children);
  changes.finishReport();
  return changes;
}
