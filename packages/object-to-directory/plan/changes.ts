// Compares a plan with the destination.
import type { Warning } from "@dirobj/directory-to-object/interfaces";
import {
  decode,
  joinPath,
  newWarning,
  sameBytes,
  sliceIsOver,
  type Steps,
  toLineFeeds,
  tryDecode,
} from "@dirobj/directory-to-object/internal";
import { DROPS_COMMENTS } from "../syntax/write.ts";
import type { StoreReport, ValueStorageHandlerOptions } from "../types/options.ts";
import type { OldTree } from "./old_tree.ts";
import type { Effects, Plan, Planned, PlannedFile } from "./plan.ts";

/** The fewest changes that make the destination match the plan. */
export class Changes {
  /** The entries to write. Each is a file or a whole new directory. */
  readonly put: Planned[] = [];
  readonly effects: Effects;
  readonly report: StoreReport;
  /** The warnings of the plan, and those of the comparison. */
  readonly warnings: Warning[];

  constructor(effects: Effects) {
    this.effects = effects;
    this.warnings = [...effects.warnings];
    this.report = {
      created: [],
      updated: [],
      removed: effects.removed,
      unchanged: [],
      stale: effects.stale,
      skipped: effects.skipped,
    };
  }

  get isEmpty(): boolean {
    return this.put.length === 0 && this.effects.remove.length === 0;
  }

  /** Reports a file that is both removed and created as updated. Call this after the last `add`. */
  finishReport(): void {
    const { report } = this;
    if (report.removed.length === 0) return;
    const [created, removed] = [new Set(report.created), new Set(report.removed)];
    report.updated = [...report.updated, ...report.created.filter((path) => removed.has(path))];
    report.created = report.created.filter((path) => !removed.has(path));
    report.removed = [...removed].filter((path) => !created.has(path));
  }

  /** Adds changes that were planned for a subdirectory. */
  addBelow(directory: string, { put, effects, warnings }: Changes): void {
    const pathOf = (path: string): string => joinPath(directory, path);
    const moved = (node: Planned): Planned => ({
      ...node,
      path: pathOf(node.path),
      successorOf: node.successorOf && pathOf(node.successorOf),
      ...node.kind === "directory" && { children: node.children.map(moved) },
    });
    for (const node of put) this.add(moved(node));
    for (const list of ["remove", "removed", "stale"] as const) this.effects[list].push(...effects[list].map(pathOf));
    this.effects.privateSource ??= effects.privateSource;
    this.warnings.push(...warnings);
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

/** Applies `question` to the old file's text. The answer is `false` if the file cannot be decoded or parsed. */
function holds(question: ((text: string) => boolean) | undefined, old: Uint8Array | undefined): boolean {
  try {
    return question !== undefined && old !== undefined && question(toLineFeeds(decode(old, "").text));
  } catch {
    return false;
  }
}

function compareFile(file: PlannedFile, oldTree: OldTree, changes: Changes): void {
  const { path, data } = file;
  // An equal text may be larger in another encoding or layout. A file that is far too large to match is not read.
  const old = oldTree.read(path, typeof data === "string" ? data.length * 16 + 2 ** 20 : data.length);
  const isSame = old !== undefined &&
    (typeof data === "string" ? tryDecode(old, "utf-8") === data : sameBytes(old, data));
  if (isSame || holds(file.matches, old)) return void changes.report.unchanged.push(path);
  changes.add(file);
  if (holds(file.hasComments, old)) changes.warnings.push(newWarning("COMMENTS", path, DROPS_COMMENTS));
}

export function* compare(
  plan: Plan,
  oldTree: OldTree,
  options: ValueStorageHandlerOptions,
): Steps<Changes> {
  const changes = new Changes(plan.effects);
  const total = options.onProgress ? filesIn(plan.root).filter((file) => file.existing === "file").length : 0;
  let done = 0;
  function* visit(nodes: readonly Planned[]): Steps<void> {
    for (const node of nodes) {
      options.signal?.throwIfAborted();
      if (node.kind === "directory" && node.exists) yield* visit(node.children);
      else if (node.kind === "directory" || node.existing !== "file") changes.add(node);
      else {
        compareFile(node, oldTree, changes);
        options.onProgress?.({ phase: "compare", path: node.path, done: ++done, total });
      }
      if (sliceIsOver()) yield 0;
    }
  }
  yield* visit(plan.root.children);
  changes.finishReport();
  return changes;
}
