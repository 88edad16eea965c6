// Loads, runs the edit function, plans, checks and commits.
import { DirobjError, type LoadOptions } from "@dirobj/directory-to-object";
import { allLoaders, withSettings } from "@dirobj/directory-to-object/formats";
import type { Directories } from "@dirobj/directory-to-object/interfaces";
import {
  checkFitsInHeap,
  CONFIGURE,
  entriesIn,
  type Entry,
  getOwn,
  invalidArgument,
  isContainer,
  isInside,
  isSplit,
  joinPath,
  localDisk,
  mergeOptions,
  newDiskSource,
  printWarning,
  readConsistently,
  relativeTo,
  type Source,
  splitPath,
  type Steps,
  validate,
} from "@dirobj/directory-to-object/internal";
import { transact } from "../commit/transaction.ts";
import type { Workspace } from "../commit/workspace.ts";
import { Changes, filesIn } from "../plan/changes.ts";
import type { OldTree } from "../plan/old_tree.ts";
import { Effects } from "../plan/plan.ts";
import type { StoreReport } from "../types/options.ts";
import { oldTreeOnDisk } from "../writers/disk_target.ts";
import { conclude } from "../writers/run.ts";
import { filesRead, identityIn } from "./entries.ts";
import { type EditContext, newContext } from "./file_edit.ts";
import { followAliases } from "./follow.ts";
import { planFile } from "./lone_file.ts";
import { checkCommentsWritten } from "./new_comments.ts";
import type { EditFunction, EditOptions, FileChange } from "./options.ts";
import { type Outcome, runEdit } from "./outcome.ts";
import { planSplitEdit } from "./split_edit.ts";
import type { Trace } from "./trace.ts";
import { TreeEditor } from "./tree_editor.ts";
import { checkOutcome, checkUnchanged } from "./verify.ts";
import { loadForEdit } from "./loading.ts";

/** The directory that an edit locks. The paths in the edit's report are relative to it. */
const homeOf = ({ type, place }: Entry): string => type === "file" ? splitPath(place)[0] : place;

/** The real relative paths of the file that was read as `shown`. Empty if a link leads out of the directory. */
function pathsInHome(root: Entry, shown: string): string[] {
  return [...filesRead(root)].filter(({ path, place }) => path === shown && isInside(place, homeOf(root)))
    .map(({ place }) => relativeTo(homeOf(root), place));
}

function listUnchanged({ report }: Changes, root: Entry): void {
  const touched = new Set([...report.updated, ...report.removed, ...report.stale]);
  const paths = Array.from(
    filesRead(root),
    ({ place, path }) => isInside(place, homeOf(root)) ? relativeTo(homeOf(root), place) : path,
  );
  report.unchanged = [...new Set(paths)].filter((path) => !touched.has(path));
}

function listFileChanges({ put, report }: Changes, root: Entry): FileChange[] {
  const before = new Map(Array.from(filesRead(root), ({ place, bytes }) => [place, bytes]));
  const change = (path: string, after?: string | Uint8Array): FileChange => ({
    path,
    before: before.get(joinPath(homeOf(root), path)),
    after: typeof after === "string" ? new TextEncoder().encode(after) : after,
  });
  return [
    ...put.flatMap((node) => filesIn(node)).map(({ path, data }) => change(path, data)),
    ...report.removed.map((path) => change(path)),
  ];
}

/** One run of the edit function, and the changes that it asks for. */
interface Attempt {
  /** The tree as it was loaded for the edit function. */
  readonly loaded: Entry;
  readonly outcome: Outcome;
  readonly context: EditContext;
  readonly trace: Trace;
  /** The tree that the changes were planned from, and the value that they give it. */
  root: Entry;
  value: unknown;
  changes: Changes;
  /** The directory listings that the changes were planned from. `undefined` if nothing changes. */
  oldTree?: OldTree;
}

function* plan(attempt: Attempt, source: Source): Steps<void> {
  const { loaded: root, outcome, trace, context } = attempt;
  const oldTree = attempt.oldTree = oldTreeOnDisk(homeOf(root), source);
  try {
    const asDocument = isSplit(root) ? yield* planSplitEdit(root, outcome, oldTree, context.options) : undefined;
    attempt.root = asDocument?.root ?? root;
    attempt.value = asDocument ? asDocument.value : outcome.value;
    if (asDocument) attempt.changes = asDocument.changes;
    else if (root.type === "file") attempt.changes = yield* planFile(root, trace, context);
    else attempt.changes = yield* new TreeEditor(root, oldTree, context, outcome.isReturned).plan(trace);
  } catch (error) {
    // If another program has changed the files, that may be the cause, so report the conflict instead.
    yield* checkUnchanged(root, source);
    throw error;
  }
  checkCommentsWritten(outcome.notes);
  listUnchanged(attempt.changes, attempt.root);
}

/** Checks the attempt against the directory as it is now. */
function* confirm(attempt: Attempt, source: Source): Steps<Changes> {
  const { root, oldTree } = attempt;
  if (!oldTree) return attempt.changes;
  // Checked first because it is quick, and again last to be as close to the commit as possible.
  yield* checkUnchanged(root, source);
  if (root.type === "file") return attempt.changes;
  try {
    if (!(yield* oldTreeOnDisk(root.place, source).agreesWith(oldTree))) yield* plan(attempt, source);
    yield* checkOutcome(attempt.root, source, attempt.changes, attempt.value, attempt.context);
  } finally {
    yield* checkUnchanged(attempt.root, source);
  }
  return attempt.changes;
}

function* newAttempt<T>(directory: Directories, edit: EditFunction<T>, given: EditOptions<T>): Steps<Attempt> {
  const layered = yield* loadForEdit(directory, given);
  const root = layered.roots[0]!;
  // Even copying the value may exhaust the heap. A whole tree is checked later, and only in the files that change.
  for (const { content, path } of root.type === "file" || root.focus ? entriesIn(root) : []) {
    if (typeof content?.format === "object") checkFitsInHeap("edit", content.format, [content.text!], path);
  }
  const options = { ...given, identity: given.identity ?? identityIn(root) };
  if (!isContainer(layered.value ?? {})) {
    throw new DirobjError("VALUE", root.path, "holds neither an object nor an array");
  }
  const outcome = yield* runEdit(edit, layered, options);
  const context = newContext(layered, outcome, options);
  const [{ lineage }, { value, keys }] = [context, outcome];
  let trace = lineage.trace(value, keys, options.spelling);
  if (options.aliases === "follow") {
    followAliases(root, value, context);
    trace = lineage.trace(value, keys, options.spelling);
  }
  if (options.schema) {
    yield* validate(options.schema, outcome.isRemoved ? undefined : keys.reduce(getOwn, value), layered, false, keys);
  }
  if (options.rootSchema) yield* validate(options.rootSchema, value, layered, false);
  const attempt = { loaded: root, root, value, outcome, context, trace, changes: new Changes(new Effects()) };
  if (!trace.isChanged || outcome.isStillBlank) listUnchanged(attempt.changes, root);
  else yield* readNow(homeOf(root), options, (source) => plan(attempt, source));
  return attempt;
}

function readNow<T>(root: string, options: EditOptions, read: (source: Source) => Steps<T>): Steps<T> {
  return readConsistently(localDisk(), root, newDiskSource(localDisk()), read, options);
}

export function* run<T>(directory: Directories, edit: EditFunction<T>, options: EditOptions<T>): Steps<StoreReport> {
  let retriesLeft = options.retries ?? 0;
  function* retrying<Result>(work: (conflict?: DirobjError) => Steps<Result>): Steps<Result> {
    for (let conflict: DirobjError | undefined;;) {
      try {
        return yield* work(conflict);
      } catch (error) {
        if (!(error instanceof DirobjError && error.code === "CONFLICT" && retriesLeft-- > 0)) throw error;
        conflict = error;
      }
    }
  }

  const started = performance.now();
  let attempt = yield* retrying(() => newAttempt(directory, edit, options));
  const root = homeOf(attempt.root);
  // A retry runs under the lock, and also locks the directories above the file in conflict, so that the same store
  // cannot cause another conflict.
  const decide = (workspace?: Workspace): Steps<Changes> =>
    retrying(function* (conflict) {
      if (conflict && workspace) yield* workspace.lockAbove(pathsInHome(attempt.root, conflict.path));
      if (conflict) attempt = yield* newAttempt(directory, edit, options);
      return yield* readNow(root, options, (source) => confirm(attempt, source));
    });
  const changes = !attempt.oldTree
    ? attempt.changes
    : yield* options.dryRun
      ? decide()
      : transact({ root, options, busyMs: performance.now() - started }, attempt.changes, decide);
  if (options.onChange) { for (const change of listFileChanges(changes, attempt.root)) options.onChange(change); }
  return yield* conclude(changes, options);
}

/** Drops repeated calls, because a retry loads again and would report the same things twice. */
function once<T>(listener: (item: T) => void, identify: (item: T) => string): (item: T) => void {
  const heard = new Set<string>();
  return (item) => void (heard.size < heard.add(identify(item)).size && listener(item));
}

export function resolveOptions<T>(given: EditOptions<T>): EditOptions<T> {
  if (!((given.retries ?? 0) >= 0)) throw invalidArgument("retries", "0 or more");
  if (!["pin", "follow"].includes(given.aliases ?? "pin")) throw invalidArgument("aliases", '"pin" or "follow"');
  return mergeOptions<EditOptions<T>>({ bigIntegers: "bigint", identity: given.layout?.identity }, {
    ...(CONFIGURE in given ? given : withSettings(given as LoadOptions) as EditOptions<T>),
    loaders: [...given.loaders ?? allLoaders],
    onWarning: once(given.onWarning ?? printWarning, ({ message }) => message),
    // An edit with `at` fails if a skipped file is in its way, so it need not warn of other skipped files.
    onSkip: given.onSkip ? once(given.onSkip, String) : given.at ? () => {} : undefined,
  });
}
