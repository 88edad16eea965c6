// The checks between an edit's plan and its commit.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  diffValues,
  entriesIn,
  type Entry,
  isInside,
  isUnread,
  joinPath,
  loadLayers,
  memoryTree,
  newBuiltInReader,
  newOverlaySource,
  runSync,
  sameBytes,
  sliceIsOver,
  type Source,
  splitPath,
  type Steps,
  wait,
} from "@dirobj/directory-to-object/internal";
import { succeeds } from "../commit/outcome.ts";
import { type Changes, filesIn } from "../plan/changes.ts";
import { entriesByPlace, type FileRead, filesRead, ownPlace } from "./entries.ts";
import type { EditContext } from "./file_edit.ts";
import { focusLike, quietly } from "./loading.ts";

function conflict(path: string, what: string): DirobjError {
  return new DirobjError(
    "CONFLICT",
    path,
    `was ${what} after the directory was read, so nothing was written; try again`,
  );
}

function* stillHolds({ place, bytes }: FileRead, source: Source): Steps<boolean> {
  try {
    return !bytes || sameBytes(yield* wait(source.readBytes(place, bytes.length)), bytes);
  } catch {
    return false;
  }
}

/** Lists the directories down to `directory`, as the source only notices a killed store in one when it lists it. */
function* listDownTo(directory: string, root: string, source: Source): Steps<void> {
  if (directory === root || !isInside(directory, root)) return;
  yield* listDownTo(splitPath(directory)[0], root, source);
  yield* source.list(directory);
}

export function* checkUnchanged(root: Entry, source: Source): Steps<void> {
  for (const file of filesRead(root)) {
    if (!(yield* stillHolds(file, source))) {
      yield* succeeds(listDownTo(splitPath(file.place)[0], root.place, source));
      if (!(yield* stillHolds(file, source))) throw conflict(file.path, "changed or removed");
    }
    if (sliceIsOver()) yield 0;
  }
}

function withChanges(base: Source, root: string, changes: Changes): Source {
  const files = changes.put.flatMap((node) => filesIn(node));
  const tree = memoryTree(new Map(files.map(({ path, data }) => [joinPath(root, path), data])));
  const placeOf = (path: string): string => path.startsWith("/") ? path : `/${path}`;
  return newOverlaySource(base, root, {
    remove: changes.effects.remove.map((path) => joinPath(root, path)),
    put: changes.put.map(({ path }) => joinPath(root, path)),
    typeAt: (path) => tree.get(path)!.type,
    list: (path) => runSync(tree.list(placeOf(path))).entries,
    read: (path, maxBytes) => tree.readBytes(placeOf(path), maxBytes) as Uint8Array,
  });
}

/**
 * Loads the tree with the changes applied in memory. This catches what checking single files cannot: two links to one
 * file, a new file name that the loaders skip, and a file that another program has added meanwhile.
 */
export function* checkOutcome(
  root: Entry,
  source: Source,
  changes: Changes,
  value: unknown,
  { options, proven }: EditContext,
): Steps<void> {
  const loaded = entriesByPlace(root);
  function recall(file: Entry, text: string): unknown {
    const entry = loaded.get(ownPlace(file));
    const changed = proven.get(entry);
    return changed?.text === text ? changed.value : entry?.content?.text === text ? entry.value : undefined;
  }
  const mount = { source: withChanges(source, root.place, changes), root: root.place };
  const fileSystemReader = newBuiltInReader("edited tree", () => wait(mount));
  const mode = { sync: false, trace: true, focus: focusLike(root), recall, isOverDisk: true };
  const edited = yield* loadLayers(root.url, { ...quietly(options), fileSystemReader }, mode);

  const known = new Set([
    ...loaded.keys(),
    ...[...changes.report.created, ...changes.report.updated].map((path) => joinPath(root.place, path)),
  ]);
  for (const entry of entriesIn(edited.roots[0]!)) {
    if (entry.type === "file" && !known.has(ownPlace(entry))) throw conflict(entry.path, "added");
  }
  const keepsStale = changes.report.stale.length > 0;
  const wrong = diffValues(value, edited.value).find(({ kind, before, after }) =>
    kind !== "reordered" && !(isUnread(before) && isUnread(after) && String(before) === String(after)) &&
    !(keepsStale && kind === "added")
  );
  if (!wrong) return;
  const reason = "would not load back as edited, so nothing was written; " +
    "look for two links to one file, or a new name that the loaders skip";
  throw new DirobjError("PATCH", wrong.pointer, reason);
}
