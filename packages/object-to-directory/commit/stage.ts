// Everything before the commit point. Whatever fails here leaves the destination as it was.
import {
  DirobjError,
  ioError,
  joinPath,
  type Journal,
  JOURNAL_NAME,
  localDisk,
  sliceIsOver,
  splitPath,
  STAGE_NAME,
  type Status,
  type Steps,
  systemError,
} from "@dirobj/directory-to-object/internal";
import { createLike, keepOwner, syncDirectory, tryTo, writableDisk } from "../disk/local_writable_disk.ts";
import type { Planned } from "../plan/plan.ts";
import type { ValueStorageHandlerOptions } from "../types/options.ts";
import type { Changes } from "./changes.ts";
import type { Workspace } from "./workspace.ts";

export const DRAFT_NAME = "journal.draft";

export type CommitOptions = Pick<ValueStorageHandlerOptions, "signal" | "durable" | "onProgress">;

/** Judged by mode, as Deno allows no `access` call. `own` is an entry that this process has just made. */
function mayWrite(directory: Status, own: Status): boolean {
  return own.uid === 0 || (directory.mode & (directory.uid === own.uid ? 0o200 : 0o022)) !== 0;
}

/** Finds the renames that would fail, while it is still possible to change nothing. */
function* checkRenames({ root, path }: Workspace, journal: Journal): Steps<void> {
  const disk = localDisk();
  const own = disk.lstat(path);
  const directories = new Set([...journal.put, ...journal.remove].map((changed) => splitPath(changed)[0]));
  // Moving a directory rewrites its own link to its parent.
  for (const removed of journal.remove) {
    if (disk.lstat(joinPath(root, removed))?.type === "directory") directories.add(removed);
    if (sliceIsOver()) yield 0;
  }
  for (const directory of directories) {
    const status = disk.lstat(joinPath(root, directory));
    if (!own || status?.type !== "directory") throw ioError(systemError("ENOENT"), "write", directory);
    if (!mayWrite(status, own)) throw ioError(systemError("EACCES"), "write", directory);
    if (status.device !== own.device) {
      throw new DirobjError(
        "IO",
        directory,
        "is on another file system than the destination; store into it separately",
      );
    }
    if (sliceIsOver()) yield 0;
  }
}

/** Writes the new files under the stage, at the paths that they will have. */
function* writeStage({ root, path: work }: Workspace, changes: Changes, options: CommitOptions): Steps<void> {
  const disk = writableDisk();
  const stage = joinPath(work, STAGE_NAME);
  const made = new Set<string>();
  const total = changes.report.created.length + changes.report.updated.length;
  let done = 0;

  /** With the mode of the real directory `model`, so that a private one's files are private here too. */
  function makeDirectory(directory: string, model: string | undefined): void {
    const staged = joinPath(stage, directory);
    const real = model === undefined ? undefined : localDisk().stat(joinPath(root, model));
    disk.makeDirectory(staged);
    if (real) {
      keepOwner(staged, real);
      tryTo(() => disk.changeMode(staged, real.mode | 0o700));
    }
    made.add(directory);
  }

  function mirror(directory: string): void {
    if (made.has(directory)) return;
    if (directory !== "") mirror(splitPath(directory)[0]);
    makeDirectory(directory, directory);
  }

  function* write(node: Planned): Steps<void> {
    options.signal?.throwIfAborted();
    const staged = `${stage}/${node.path}`;
    try {
      if (node.kind === "directory") makeDirectory(node.path, node.successorOf);
      else {
        const former = node.existing ? node.path : node.successorOf;
        createLike(
          staged,
          node.data,
          node.mode,
          former === undefined ? undefined : localDisk().lstat(joinPath(root, former)),
        );
        if (options.durable) disk.sync(staged);
      }
    } catch (error) {
      throw ioError(error, "write", node.path);
    }
    if (sliceIsOver()) yield 0;
    if (node.kind === "file") options.onProgress?.({ phase: "write", path: node.path, done: ++done, total });
    else for (const child of node.children) yield* write(child);
  }

  for (const node of changes.put) {
    mirror(splitPath(node.path)[0]);
    yield* write(node);
  }
  if (options.durable) { for (const directory of made) syncDirectory(joinPath(stage, directory)); }
}

/** Stages the changes and commits them: the journal's rename is the moment at which the value changes. */
export function* stageAndCommit(workspace: Workspace, changes: Changes, options: CommitOptions): Steps<Journal> {
  const disk = writableDisk();
  const journal: Journal = { version: 1, remove: changes.ledger.remove, put: changes.put.map((node) => node.path) };
  yield* checkRenames(workspace, journal);
  yield* writeStage(workspace, changes, options);
  const draft = joinPath(workspace.path, DRAFT_NAME);
  disk.create(draft, JSON.stringify(journal), 0o644);
  if (options.durable) {
    disk.sync(draft);
    for (const directory of [workspace.path, splitPath(workspace.path)[0], workspace.root]) syncDirectory(directory);
  }
  options.signal?.throwIfAborted();
  disk.rename(draft, joinPath(workspace.path, JOURNAL_NAME));
  return journal;
}
