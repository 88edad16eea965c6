import { allLoaders } from "@dirobj/directory-to-object/formats";
import {
  copyValue,
  type Entry,
  invalidArgument,
  isInside,
  joinPath,
  loadLayers,
  localDisk,
  type Location,
  mergeOptions,
  newDiskSource,
  readConsistently,
  relativeTo,
  runAsync,
  sameValue,
  type Source,
  type Steps,
  validate,
  wait,
} from "@dirobj/directory-to-object/internal";
import { Changes, filesIn } from "../commit/changes.ts";
import { viewOnDisk } from "../commit/disk_target.ts";
import { conclude } from "../commit/run.ts";
import { transact } from "../commit/transaction.ts";
import { Ledger } from "../plan/plan.ts";
import { Slot } from "../plan/slot.ts";
import type { StoreReport } from "../types/options.ts";
import { filesRead } from "./entries.ts";
import type { EditFunction, EditOptions, FileChange } from "./options.ts";
import { outcomeOf } from "./outcome.ts";
import { TreeEditor } from "./tree_editor.ts";
import { checkOutcome, checkUnchanged } from "./verify.ts";

function listUnchanged({ report }: Changes, root: Entry): void {
  const touched = new Set([...report.updated, ...report.removed, ...report.stale]);
  const paths = Array.from(
    filesRead(root),
    ({ place, path }) => isInside(place, root.place) ? relativeTo(root.place, place) : path,
  );
  report.unchanged = [...new Set(paths)].filter((path) => !touched.has(path));
}

function listFileChanges({ put, report }: Changes, root: Entry): FileChange[] {
  const before = new Map(Array.from(filesRead(root), ({ place, bytes }) => [place, bytes]));
  const change = (path: string, after?: string | Uint8Array): FileChange => ({
    path,
    before: before.get(joinPath(root.place, path)),
    after: typeof after === "string" ? new TextEncoder().encode(after) : after,
  });
  return [
    ...put.flatMap((node) => filesIn(node)).map(({ path, data }) => change(path, data)),
    ...report.removed.map((path) => change(path)),
  ];
}

function* planEdit(root: Entry, value: unknown, source: Source, options: EditOptions): Steps<Changes> {
  try {
    const view = viewOnDisk(root.place, source);
    const editor = new TreeEditor(root, view, options);
    yield* editor.editDirectory(root, Slot.root("", root.url, value, view.room));
    const changes = new Changes(editor.ledger);
    for (const node of editor.put.values()) changes.add(node);
    changes.finishReport();
    yield* checkOutcome(root, source, changes, value, options);
    return changes;
  } finally {
    // Last, to be near the commit, and after an error too, whose cause it may be.
    yield* checkUnchanged(root, source);
  }
}

function* run<T>(directory: Location, edit: EditFunction<T>, given: EditOptions<T>): Steps<StoreReport> {
  if (typeof edit !== "function") throw invalidArgument("edit", "a function");
  if (Array.isArray(directory) || "fileSystemReader" in given) {
    throw invalidArgument("directory", "one directory on disk");
  }
  const options = mergeOptions<EditOptions<T>>({ bigIntegers: "bigint" }, {
    ...given,
    loaders: [...given.loaders ?? allLoaders],
  });
  const layered = yield* loadLayers(directory, options, { sync: false, trace: true, keepBytes: true });
  const root = layered.roots[0]!;
  const draft = copyValue(layered.value) as T;
  const value = outcomeOf(layered.value, draft, yield* wait(edit(draft)));
  if (options.schema) yield* validate(options.schema, value, layered, false);

  const source = newDiskSource(localDisk());
  const changes = sameValue(layered.value, value)
    ? new Changes(new Ledger())
    : yield* options.dryRun
      ? readConsistently(localDisk(), root.place, source, (current) => planEdit(root, value, current, options))
      : transact(root.place, () => planEdit(root, value, source, options), options);
  listUnchanged(changes, root);
  if (options.onChange) { for (const change of listFileChanges(changes, root)) options.onChange(change); }
  return yield* conclude(changes, options);
}

/**
 * Loads a directory, lets `edit` change the value, and writes back only the difference, all or nothing.
 * JSON, JSONC, JSON5, YAML and TOML files keep every byte outside the change.
 *
 * @example
 * ```ts
 * import { editDirectory } from "@dirobj/object-to-directory/edit";
 * import assert from "node:assert/strict";
 *
 * const report = await editDirectory("examples/configuration/config", (config) => {
 *   config.inputOptions.retries += 1;
 * }, { dryRun: true });
 * assert.deepEqual(report.updated, ["inputOptions.json"]);
 * ```
 */
// deno-lint-ignore no-explicit-any -- an edit that names no type reaches into the value as it would in JavaScript
export function editDirectory<T = any>(
  directory: string | URL,
  edit: EditFunction<T>,
  options: EditOptions<T> = {},
): Promise<StoreReport> {
  return runAsync(run(directory, edit, options));
}
