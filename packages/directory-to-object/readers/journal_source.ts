// Shows a tree on disk as its unfinished stores, in the root or below, will leave it.
import { type Disk, existingStatus } from "../disk/disk.ts";
import { ioError, newWarning, systemCode, type Warning } from "../errors/errors.ts";
import { HOW_TO_RECOVER, type Inspection, inspectJournal, listPaths, undecided } from "../journal/inspect.ts";
import {
  damagedJournal,
  findCommitted,
  isUndoing,
  listWorkers,
  WORK_FILES,
  WORK_NAME,
  workDirectory,
} from "../journal/journal.ts";
import { ownerOf, seemsRunning } from "../journal/owner.ts";
import { joinPath, relativeTo } from "../paths/locations.ts";
import type { Steps } from "../steps/steps.ts";
import { newOverlaySource, type Overlay } from "./overlay_source.ts";
import type { Source } from "./source.ts";

function overlayOf(disk: Disk, root: string, work: string, { moves, isUndoing }: Inspection): Overlay {
  const [goal, fingerprint] = isUndoing ? ["old", "before"] as const : ["new", "after"] as const;
  const left = moves.filter(({ holds }) => holds !== goal);

  /** An entry moves only from the work directory to its destination, so looking in that order cannot miss it. */
  function atNewest<T>(path: string, use: (path: string) => T): T {
    const staged = `${work}/${WORK_FILES[goal]}/${relativeTo(root, path)}`;
    try {
      if (disk.realPath(staged) !== staged) throw damagedJournal();
      return use(staged);
    } catch (error) {
      if (systemCode(error) !== "ENOENT") throw error;
      return use(path);
    }
  }

  return {
    remove: left.filter((move) => move[fingerprint] === "").map(({ path }) => joinPath(root, path)),
    put: left.filter((move) => move[fingerprint] !== "").map(({ path }) => joinPath(root, path)),
    typeAt: (path) => atNewest(path, (newest) => existingStatus(disk, newest).type),
    list: (path) => atNewest(path, disk.list),
    // Copy the bytes, because a concurrent load may reuse the buffer for another read first.
    read: (path, maxBytes) => atNewest(path, (newest) => new Uint8Array(disk.read(newest, maxBytes))),
  };
}

function explain(inspection: Inspection, directory: string): Warning {
  const { moves, isUndoing, hasFingerprints, verdict } = inspection;
  const warn = (what: string): Warning =>
    newWarning(
      "UNFINISHED",
      joinPath(directory, WORK_NAME),
      `a store was interrupted here, ${what}; ${HOW_TO_RECOVER}`,
    );
  const left = moves.filter(({ holds }) => holds !== (isUndoing ? "old" : "new"));
  if (verdict !== "untouched" || left.length === 0) return warn("and the files are read as they are");
  const doubt = hasFingerprints ? "" : ", which may hide changes made since";
  return warn(`and its ${isUndoing ? "old" : "new"} value is read in place of ${listPaths(left)}${doubt}`);
}

/** The tree as one attempt at a load sees it, with the changes of unfinished stores applied. */
export class JournalView {
  readonly source: Source;
  /** One warning for each interrupted store that was found. */
  readonly warnings: Warning[] = [];
  readonly #disk: Disk;
  readonly #root: string;
  readonly #shown: string;
  /** The journal's state in each directory that has been checked. */
  readonly #found = new Map<string, string | undefined>();
  #current: Source;
  #metStoreAtWork = false;

  /** `shown` is the root's path in messages. */
  constructor(disk: Disk, root: string, base: Source, shown = "") {
    this.#disk = disk;
    this.#root = root;
    this.#shown = shown;
    this.#current = base;
    this.source = {
      ...base,
      list: (path) => this.#list(path),
      readBytes: (path, maxBytes) => this.#current.readBytes(path, maxBytes),
      followLink: (path) => this.#current.followLink!(path),
    };
  }

  *#list(path: string): ReturnType<Source["list"]> {
    const listing = yield* this.#current.list(path);
    if (this.#found.has(path) || !listing.entries.some(({ name }) => name === WORK_NAME)) return listing;
    return (yield* this.open(path)) ? yield* this.#current.list(path) : listing;
  }

  #nameOf(directory: string): string {
    return directory === this.#root ? this.#shown : joinPath(this.#shown, relativeTo(this.#root, directory));
  }

  /** `state` changes when a store in the directory commits, starts to undo, or ends. */
  #stateOf(directory: string): { work: string | undefined; state: string | undefined } {
    try {
      const work = findCommitted(this.#disk, directory);
      return { work, state: work && `${work} ${isUndoing(this.#disk, work)}` };
    } catch (error) {
      throw ioError(error, "read", joinPath(this.#nameOf(directory), WORK_NAME));
    }
  }

  /** A store into a parent directory leaves only an empty lock here. This call may be unable to read its journal. */
  #warnOfStoreAbove(): void {
    const isDeadLock = (worker: string): boolean => {
      try {
        return !seemsRunning(ownerOf(this.#root, worker)) &&
          this.#disk.list(workDirectory(this.#root, worker)).length === 0;
      } catch {
        return false;
      }
    };
    if (!listWorkers(this.#disk, this.#root).some(isDeadLock)) return;
    const reason =
      'a store into a directory above was interrupted, and may be half done here; run "dirobj recover" there';
    this.warnings.push(newWarning("UNFINISHED", joinPath(this.#shown, WORK_NAME), reason));
  }

  /** From now on, reads through the directory's journal. Returns whether it has one. */
  *open(directory: string): Steps<boolean> {
    const disk = this.#disk;
    const { work, state } = this.#stateOf(directory);
    this.#found.set(directory, state);
    if (!work) {
      if (directory === this.#root) this.#warnOfStoreAbove();
      return false;
    }
    const shown = this.#nameOf(directory);
    const isRunning = listWorkers(disk, directory).some((worker) => seemsRunning(ownerOf(directory, worker)));
    let inspection: Inspection;
    try {
      inspection = yield* inspectJournal(disk, directory, work, true);
    } catch (error) {
      this.#metStoreAtWork ||= isRunning && systemCode(error) === "ENOENT";
      throw ioError(error, "read", joinPath(shown, WORK_NAME));
    }
    if (inspection.verdict === "untouched") {
      this.#current = newOverlaySource(this.#current, directory, overlayOf(disk, directory, work, inspection));
    } else this.#metStoreAtWork ||= isRunning;
    if (inspection.verdict === "mixed") throw undecided(inspection, shown);
    if (!isRunning) this.warnings.push(explain(inspection, shown));
    return true;
  }

  /** Whether the journals are unchanged since they were opened. */
  get stillHolds(): boolean {
    return !this.#metStoreAtWork &&
      [...this.#found].every(([directory, state]) => this.#stateOf(directory).state === state);
  }
}
