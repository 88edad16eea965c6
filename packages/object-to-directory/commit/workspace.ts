// A store's own directory inside the destination: its lock, its stage and its journal.
import {
  DirobjError,
  joinPath,
  listWorkers,
  localDisk,
  type Steps,
  WORK_NAME,
} from "@dirobj/directory-to-object/internal";
import { attempt, randomName, removeTree, tryTo, writableDisk } from "../disk/local_writable_disk.ts";

const HEARTBEAT_MS = 200;
/** A store that has shown no sign of life for this long is taken over. That is safe even if it lives. */
const LEASE_MS = 2000;
/** Stands in a name in place of a pid: its store has given up. */
const ABANDONED = "abandoned";
/** Stands in a name in place of a pid: its store was once wrongly taken for dead, as happens across containers. */
const ANONYMOUS = "anonymous";

export class Workspace {
  readonly root: string;
  readonly path: string;
  readonly #parent: string;
  #lastBeat = Date.now();

  constructor(root: string, anonymous: boolean) {
    this.root = root;
    this.#parent = joinPath(root, WORK_NAME);
    this.path = joinPath(this.#parent, `${anonymous ? ANONYMOUS : writableDisk().pid}-${randomName()}`);
  }

  /** Every change that a store makes moves something into or out of `path`, so none succeeds once this is false. */
  get isHeld(): boolean {
    return localDisk().lstat(this.path) !== undefined;
  }

  /** Takes the lock, if nobody else is trying to. */
  tryLock(): boolean {
    const disk = writableDisk();
    // The root's own mode, so that whoever may read or write it may do so here, whatever the umask.
    const mode = localDisk().stat(this.root)!.mode | 0o700;
    if (attempt(() => disk.makeDirectory(this.#parent), "EEXIST")) tryTo(() => disk.changeMode(this.#parent, mode));
    if ((localDisk().lstat(this.#parent)?.type ?? "directory") !== "directory") {
      throw new DirobjError("LINK", WORK_NAME, "must be a directory, as stores work in it; remove it");
    }
    if (!attempt(() => disk.makeDirectory(this.path), "ENOENT")) return false;
    tryTo(() => disk.changeMode(this.path, mode));
    if (listWorkers(localDisk(), this.root).length === 1 && this.isHeld) return true;
    attempt(() => disk.removeEmptyDirectory(this.path), "ENOENT");
    return false;
  }

  /** Makes another store's directory this one, if that store is dead. */
  tryTakeOver(name: string): boolean {
    const theirs = joinPath(this.#parent, name);
    const owner = name.split("-")[0]!;
    const quietFor = Math.abs(Date.now() - (localDisk().lstat(theirs)?.modifiedMs ?? Date.now()));
    const isDead = owner === ABANDONED || quietFor > LEASE_MS ||
      (/^[1-9]\d*$/.test(owner) && writableDisk().isDead(Number(owner)));
    if (!isDead || !attempt(() => writableDisk().rename(theirs, this.path), "ENOENT")) return false;
    this.#beat();
    return true;
  }

  #beat(): void {
    this.#lastBeat = Date.now();
    tryTo(() => writableDisk().touch(this.path));
  }

  /** Runs `steps`, showing signs of life whenever they pause. */
  *keepAlive<T>(steps: Steps<T>): Steps<T> {
    let step = steps.next();
    while (!step.done) {
      if (Date.now() - this.#lastBeat > HEARTBEAT_MS) this.#beat();
      let result: unknown;
      try {
        result = yield step.value;
      } catch (error) {
        step = steps.throw(error);
        continue;
      }
      step = steps.next(result);
    }
    return step.value;
  }

  /** Leaves the directory, journal and all, to the next store. */
  abandon(): void {
    tryTo(() => writableDisk().rename(this.path, joinPath(this.#parent, `${ABANDONED}-${randomName()}`)));
  }

  /** Only for a workspace with no journal. Returns the error if something could not be removed. */
  *release(): Steps<unknown> {
    try {
      if (this.isHeld) yield* this.keepAlive(removeTree(this.path));
    } catch (error) {
      if (!this.isHeld) return undefined;
      this.abandon();
      return error;
    }
    tryTo(() => writableDisk().removeEmptyDirectory(this.#parent));
    return undefined;
  }
}
