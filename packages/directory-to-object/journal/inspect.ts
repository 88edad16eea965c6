// How far a committed store has come, and what people have changed since. It only reads.
import type { Disk, Status } from "../disk/disk.ts";
import { DirobjError, nameSome, systemCode } from "../errors/errors.ts";
import { foldName } from "../layout/names.ts";
import { directoriesAbove, joinPath, splitPath } from "../paths/locations.ts";
import type { Steps } from "../steps/steps.ts";
import { sameBytes } from "../values/diff.ts";
import { fingerprintAt, isFileFingerprint } from "./fingerprint.ts";
import {
  damagedJournal,
  isUndoing,
  type Journal,
  type Move,
  readJournal,
  readMoves,
  readWorkFile,
  WORK_FILES,
  WORK_NAME,
} from "./journal.ts";

/** The fingerprint of an entry that is already replaced, when the journal (from release 0.1) did not record it. */
const UNKNOWN = "?";

export interface InspectedMove extends Move {
  /** What the path holds. `"partial"` is the store's interrupted work, and `"changed"` is somebody else's change. */
  readonly holds: "old" | "new" | "partial" | "changed";
  readonly wasMade: boolean;
  /** In a journal with no fingerprints: the entry is younger than the journal, so it may be somebody's work. */
  readonly isYounger?: boolean;
}

export interface Inspection {
  readonly moves: readonly InspectedMove[];
  readonly isUndoing: boolean;
  readonly hasFingerprints: boolean;
  /**
   * - `"untouched"`: nobody has changed what the store changes, so it can go on.
   * - `"moot"`: nothing is left of it to do, or git has put everything back.
   * - `"overtaken"`: the files hold nothing of the store's, and somebody has changed some.
   * - `"mixed"`: they hold a part of the store's value, and somebody has changed some.
   */
  readonly verdict: "untouched" | "moot" | "overtaken" | "mixed";
}

/** Whether a file replaces a file, which takes one step. In any other move, the old entry is removed first. */
export function isReplacement({ before, after }: Move): boolean {
  return isFileFingerprint(before) && isFileFingerprint(after);
}

/** Whether somebody has changed the entry, or has put back what the store had replaced. */
export function isOverruled({ holds, wasMade }: InspectedMove): boolean {
  return holds === "changed" || (holds === "old" && wasMade);
}

/** Whether everything in `path` is also in `whole`, as after an interrupted copy or removal. */
export function isPartOf(disk: Disk, path: string, whole: string): boolean {
  const type = disk.lstat(path)?.type;
  if (type === undefined) return true;
  if (type !== disk.lstat(whole)?.type || type === "other") return false;
  if (type === "link") return disk.readLink(path) === disk.readLink(whole);
  if (type === "directory") {
    return disk.list(path).every(({ name }) =>
      name === WORK_NAME || isPartOf(disk, joinPath(path, name), joinPath(whole, name))
    );
  }
  const start = new Uint8Array(disk.read(path, Infinity));
  return sameBytes(start, disk.read(whole, Infinity).subarray(0, start.length));
}

/** Throws if a directory above one of the paths is a link, since recovery must not read or move through links. */
export function checkNoLinks(disk: Disk, bases: readonly string[], paths: readonly string[]): void {
  const directories = directoriesAbove(paths);
  for (const base of bases) {
    for (const directory of directories) {
      if (disk.lstat(directory === "" ? base : joinPath(base, directory))?.type === "link") throw damagedJournal();
    }
  }
}

class Inspector {
  readonly #disk: Disk;
  readonly #root: string;
  readonly #work: string;
  /** Paths that differ from another path only in letter case. A file system may treat the two as one. */
  readonly #twins = new Set<string>();

  constructor(disk: Disk, root: string, work: string, paths: readonly string[]) {
    this.#disk = disk;
    this.#root = root;
    this.#work = work;
    checkNoLinks(disk, [root, joinPath(work, WORK_FILES.new), joinPath(work, WORK_FILES.old)], paths);
    const byFolded = new Map<string, string>();
    for (const path of paths) {
      const other = byFolded.get(foldName(path)) ?? path;
      if (other !== path) this.#twins.add(path).add(other);
      byFolded.set(foldName(path), path);
    }
  }

  #exists(...names: string[]): boolean {
    return this.#disk.lstat(names.reduce(joinPath, this.#work)) !== undefined;
  }

  #hasParent(path: string): boolean {
    return this.#disk.lstat(splitPath(joinPath(this.#root, path))[0])?.type === "directory";
  }

  *#fingerprint(path: string, visit?: (status: Status) => void): Steps<string> {
    const target = joinPath(this.#root, path);
    const [parent, name] = splitPath(target);
    const isOnlyItsTwin = this.#twins.has(path) && this.#hasParent(path) &&
      !this.#disk.list(parent).some((entry) => entry.name === name);
    return isOnlyItsTwin ? "" : String((yield* fingerprintAt(this.#disk, target, visit)) ?? "");
  }

  *inspect(move: Move, copying: string | undefined, undoing: boolean): Steps<InspectedMove> {
    const { path, before, after } = move;
    // Check these before the fingerprint. Otherwise a move by a running store could look like a person's revert.
    const [isStaged, isSaved] = [this.#exists(WORK_FILES.new, path), this.#exists(WORK_FILES.old, path)];
    const wasMade = !undoing && (after === "" ? isSaved && copying !== path : !isStaged);
    const now = yield* this.#fingerprint(path);
    if (now === after) return { ...move, wasMade, holds: "new" };
    if (now === before && this.#hasParent(path)) return { ...move, wasMade, holds: "old" };
    const isPartial = copying === path
      ? (now !== "" || !isReplacement(move)) &&
        [WORK_FILES.new, WORK_FILES.old].some((side) =>
          isPartOf(this.#disk, joinPath(this.#root, path), `${this.#work}/${side}/${path}`)
        )
      : now === "" && isStaged && isSaved && !isReplacement(move);
    return { ...move, wasMade, holds: isPartial && this.#hasParent(path) ? "partial" : "changed" };
  }

  /** For a journal with no fingerprints. Assumes that entries not yet replaced are as the store saw them. */
  *assume({ remove, put }: Journal): Steps<InspectedMove[]> {
    const committedAt = this.#disk.lstat(joinPath(this.#work, WORK_FILES.journal))?.modifiedMs ?? 0;
    const hasBegunPutting = put.length > 0 && !this.#exists(WORK_FILES.new, put[0]!);
    const isPending = new Map([
      ...remove.map((path, index) => [path, !hasBegunPutting && !this.#exists(`old-${index}`)] as const),
      ...put.map((path) => [path, this.#exists(WORK_FILES.new, path)] as const),
    ]);
    const moves: InspectedMove[] = [];
    for (const [path, pending] of isPending) {
      let isYounger = false;
      const now = yield* this.#fingerprint(path, ({ modifiedMs, changedMs }) => {
        isYounger ||= Math.max(modifiedMs, changedMs) > committedAt;
      });
      const after = String((yield* fingerprintAt(this.#disk, `${this.#work}/${WORK_FILES.new}/${path}`)) ?? "");
      moves.push(
        pending && now !== after
          ? { path, before: now, after, isYounger, wasMade: false, holds: this.#hasParent(path) ? "old" : "changed" }
          : { path, before: UNKNOWN, after: now, wasMade: true, holds: "new" },
      );
    }
    return moves;
  }
}

function judge(moves: readonly InspectedMove[]): Inspection["verdict"] {
  if (!moves.some(isOverruled)) return "untouched";
  if (moves.every(({ holds }) => holds === "old")) return "moot";
  if (moves.every(({ holds, wasMade }) => holds === "new" || (wasMade && holds !== "partial"))) return "moot";
  const isOldValue = moves.every(({ holds, wasMade }) => holds === "old" || (holds === "changed" && !wasMade));
  return isOldValue ? "overtaken" : "mixed";
}

/** With `toRead`, the inspection continues without fingerprints if this user may not read them. */
export function* inspectJournal(disk: Disk, root: string, work: string, toRead = false): Steps<Inspection> {
  const journal = readJournal(disk, work);
  const undoing = isUndoing(disk, work);
  let recorded: Move[] | undefined;
  try {
    recorded = readMoves(disk, work);
  } catch (error) {
    if (!toRead || undoing || systemCode(error) !== "EACCES") throw error;
  }
  const paths = recorded?.map(({ path }) => path) ?? [...journal.remove, ...journal.put];
  const inspector = new Inspector(disk, root, work, paths);
  const moves = recorded ? [] : yield* inspector.assume(journal);
  const copying = readWorkFile(disk, work, WORK_FILES.copying);
  for (const move of recorded ?? []) moves.push(yield* inspector.inspect(move, copying, undoing));
  return { moves, isUndoing: undoing, hasFingerprints: recorded !== undefined, verdict: judge(moves) };
}

export function listPaths(moves: readonly Move[]): string {
  return nameSome(moves.map(({ path }) => path));
}

export const HOW_TO_RECOVER = 'run "dirobj recover" on its directory, or call recoverDirectory';

/** The error for an interrupted store that a person must finish or undo. `directory` is the path that it shows. */
export function undecided({ moves }: Inspection, directory: string): DirobjError {
  const reason = `a store was interrupted here, and ${listPaths(moves.filter(isOverruled))} changed since; ` +
    `to finish or undo it, with those changes kept, ${HOW_TO_RECOVER}`;
  return new DirobjError("UNFINISHED", joinPath(directory, WORK_NAME), reason);
}
