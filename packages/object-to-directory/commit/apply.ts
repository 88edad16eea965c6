// Moves a committed store's entries into place, or back. It can stop anywhere and be run again, by any store.
import {
  existingStatus,
  type InspectedMove,
  ioError,
  isPartOf,
  isReplacement,
  joinPath,
  localDisk,
  type Move,
  type NodeType,
  sliceIsOver,
  splitPath,
  type Steps,
  systemError,
  WORK_FILES,
  WORK_NAME,
} from "@dirobj/directory-to-object/internal";
import { describeAccess, giveAccess } from "../disk/access.ts";
import { copyTree } from "../disk/copy.ts";
import {
  attempt,
  overwrite,
  removeTree,
  retryWhileInUse,
  syncDirectory,
  syncFile,
  temporaryBeside,
  tryTo,
  writableDisk,
} from "../disk/local_writable_disk.ts";
import { Mirror } from "./mirror.ts";

export const TICK_NAME = `${WORK_NAME}.tick`;
/** Longer than the coarsest time stamp, FAT's two seconds. */
const LONGEST_TICK_MS = 2500;

/** A move that this store has just staged, or one that was found in a journal. */
type Pending = Move & Partial<Pick<InspectedMove, "holds">>;

/** Advances the root's modification time, which tells any running load to start again. */
function* advanceClock(root: string): Steps<void> {
  const disk = writableDisk();
  const tick = joinPath(root, TICK_NAME);
  const stamp = (): number | undefined => localDisk().stat(root)?.modifiedMs;
  const before = stamp();
  const deadline = performance.now() + LONGEST_TICK_MS;
  for (;;) {
    attempt(() => disk.makeDirectory(tick), "EEXIST");
    yield* retryWhileInUse(() => attempt(() => disk.removeEmptyDirectory(tick), "ENOENT"));
    if (stamp() !== before || performance.now() > deadline) return;
    yield 1;
  }
}

/** If somebody has run `chmod` or `chown` on the target since the store was killed, the staged file gets the same. */
function followAccess({ access }: Move, staged: string, target: string): void {
  const now = localDisk().lstat(target);
  if (now && access !== undefined && describeAccess(now) !== access) giveAccess(staged, now);
}

/** Moves entries in and out of the destination. Undoing is the same as finishing, with `old/` and `new/` swapped. */
class Mover {
  readonly #root: string;
  readonly #work: string;
  readonly #incoming: Mirror;
  readonly #outgoing: Mirror;
  readonly #durable: boolean;

  constructor(root: string, work: string, goal: "new" | "old", durable: boolean) {
    this.#root = root;
    this.#work = work;
    this.#incoming = new Mirror(root, joinPath(work, WORK_FILES[goal]));
    this.#outgoing = new Mirror(root, joinPath(work, WORK_FILES[goal === "new" ? "old" : "new"]));
    this.#durable = durable;
  }

  /** Returns `false` if the system refuses, as it does across mounts and for a file that is in use. */
  *#rename(from: string, to: string): Steps<boolean> {
    try {
      yield* retryWhileInUse(() => writableDisk().rename(from, to));
      return true;
    } catch {
      // A network file system can report failure for a rename that it made.
      return !localDisk().lstat(from) && localDisk().lstat(this.#work) !== undefined &&
        localDisk().lstat(to) !== undefined;
    }
  }

  /**
   * Runs a change that takes several steps, while a marker file says that the entry may be incomplete. Writing the
   * marker fails if another store has taken over.
   */
  *#whileCopying(path: string, change: Steps<void>): Steps<void> {
    const marker = joinPath(this.#work, WORK_FILES.copying);
    attempt(() => writableDisk().removeFile(marker), "ENOENT");
    writableDisk().create(marker, path, 0o644);
    if (this.#durable) {
      syncFile(marker);
      syncDirectory(this.#work);
    }
    yield* change;
    yield* retryWhileInUse(() => writableDisk().removeFile(marker));
  }

  /** Returns the path at which the outgoing entry is to be saved, after removing what an earlier attempt left there. */
  *#shelf({ path, holds }: Pending): Steps<string> {
    const shelf = this.#outgoing.prepare(path);
    const left = holds && localDisk().lstat(shelf);
    if (left) yield* this.#discard(shelf);
    return shelf;
  }

  *#discard(place: string): Steps<void> {
    const type = existingStatus(localDisk(), place).type;
    // A load may be reading the directory, so rename it away in one step if possible.
    const isRenamed = type === "directory" && (yield* this.#rename(place, temporaryBeside(place)));
    if (!isRenamed) yield* removeTree(place, type);
  }

  *#save(target: string, shelf: string, mayLink = false): Steps<void> {
    yield* copyTree(target, shelf, { durable: this.#durable, mayLink });
    if (this.#durable) syncDirectory(splitPath(shelf)[0]);
  }

  *takeOut(move: Pending): Steps<void> {
    const target = joinPath(this.#root, move.path);
    const type = localDisk().lstat(target)?.type;
    if (!type) return;
    const remove = removeInSteps(target, type);
    if (move.holds === "partial") {
      const isWanted = move.after !== "" && isPartOf(localDisk(), target, this.#incoming.placeOf(move.path));
      return isWanted ? undefined : yield* remove;
    }
    const shelf = yield* this.#shelf(move);
    if (yield* this.#rename(target, shelf)) return;
    yield* this.#whileCopying(move.path, inOrder(this.#save(target, shelf, true), remove));
  }

  *#writeOver(staged: string, target: string): Steps<void> {
    const [source, present] = [localDisk().lstat(staged), localDisk().lstat(target)];
    if (source?.type !== "file" || present?.type !== "file") throw systemError("ENOENT");
    const keepsMode = source.mode === present.mode || source.gid !== present.gid;
    if (!keepsMode) writableDisk().changeMode(target, source.mode);
    yield* retryWhileInUse(() => overwrite(target, localDisk().read(staged, Infinity)));
    if (this.#durable) syncFile(target);
  }

  *#replace(move: Pending, staged: string, target: string): Steps<void> {
    if (move.holds === "old") followAccess(move, staged, target);
    if (move.holds !== "partial") {
      const shelf = yield* this.#shelf(move);
      const isLinked = !move.inPlace && tryTo(() => writableDisk().makeHardLink(target, shelf));
      if (!isLinked) yield* this.#save(target, shelf);
      if (!move.inPlace && (yield* this.#rename(staged, target))) return;
      if (isLinked) yield* inOrder(this.#discard(shelf), this.#save(target, shelf));
    }
    yield* this.#whileCopying(move.path, inOrder(this.#writeOver(staged, target), this.#discard(staged)));
  }

  *putIn(move: Pending): Steps<void> {
    const [staged, target] = [this.#incoming.placeOf(move.path), joinPath(this.#root, move.path)];
    if (isReplacement(move)) return yield* this.#replace(move, staged, target);
    if (move.holds !== "partial" && (yield* this.#rename(staged, target))) return;
    const copy = copyTree(staged, target, { durable: this.#durable, mayLink: true });
    yield* this.#whileCopying(move.path, inOrder(copy, this.#discard(staged)));
  }
}

/** Tries `rmdir` first, so that a directory is emptied only if its contents are all that prevents its removal. */
function* removeInSteps(target: string, type: NodeType): Steps<void> {
  const tryAtOnce = (): boolean => attempt(() => writableDisk().removeEmptyDirectory(target), "ENOTEMPTY", "EEXIST");
  if (type !== "directory" || !tryAtOnce()) yield* removeTree(target, type, false);
}

function* inOrder(first: Steps<void>, second: Steps<void>): Steps<void> {
  yield* first;
  yield* second;
}

/** Carries out the moves. `goal` is `"new"` to finish the store, or `"old"` to undo it. */
export function* applyMoves(
  root: string,
  work: string,
  moves: readonly Pending[],
  goal: "new" | "old",
  durable: boolean,
): Steps<void> {
  const mover = new Mover(root, work, goal, durable);
  const directed = goal === "new" ? moves : moves.map((move) => ({ ...move, before: move.after, after: move.before }));
  // Incomplete entries go first, because the next copy overwrites the marker file that identifies them.
  const rounds = [true, false].map((isPartial) => directed.filter(({ holds }) => (holds === "partial") === isPartial));
  let [action, path] = ["write", moves[0]?.path ?? ""];
  try {
    if (durable) syncDirectory(work);
    if (goal === "new") yield* advanceClock(root);
    for (const round of rounds) {
      // All removals first, as a new name may differ from an old one only by letter case.
      for (const move of round) {
        if (isReplacement(move) || (move.before === "" && move.holds !== "partial")) continue;
        [action, path] = [move.after === "" ? "remove" : "replace", move.path];
        yield* mover.takeOut(move);
        if (sliceIsOver()) yield 0;
      }
      action = "write";
      for (const move of round) {
        if (move.after === "") continue;
        path = move.path;
        yield* mover.putIn(move);
        if (sliceIsOver()) yield 0;
      }
    }
    if (durable) {
      for (const directory of new Set(moves.map((move) => splitPath(joinPath(root, move.path))[0]))) {
        syncDirectory(directory);
      }
    }
  } catch (error) {
    throw ioError(error, action, path);
  }
}
