// A store's own directory inside the destination, and its locks on the directories that it changes.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  checkNoLinks,
  directoriesAbove,
  hasJournal,
  isStorableName,
  isStorablePath,
  isThenable,
  joinPath,
  listWorkers,
  localDisk,
  ownerOf,
  Patience,
  readWorkFile,
  type Steps,
  systemCode,
  systemError,
  WORK_FILES,
  WORK_NAME,
  workDirectory,
} from "@dirobj/directory-to-object/internal";
import { makeDirectoryLike } from "../disk/access.ts";
import { attempt, randomName, removeTree, retryWhileInUse, tryTo, writableDisk } from "../disk/local_writable_disk.ts";
import type { CommitOptions } from "../types/options.ts";
import type { Work } from "./outcome.ts";
import { Vigil } from "./vigil.ts";

const HEARTBEAT_MS = 200;
const IGNORE_NAME = ".gitignore";
/** The prefix of the files that list the locks below the root, so that the locks can be removed after a kill. */
const LOCKS_PREFIX = "locks-";
const REFUSALS = ["EACCES", "EPERM", "EROFS"];

/** Backdates the heartbeat, so that other stores see this store as dead. This needs no free space and no rename. */
function abandon(path: string): void {
  tryTo(() => writableDisk().touch(path, new Date(0)));
}

function unlock(directory: string, worker: string): void {
  attempt(() => writableDisk().removeEmptyDirectory(workDirectory(directory, worker)), "ENOENT", "ENOTDIR");
  const parent = joinPath(directory, WORK_NAME);
  attempt(() => writableDisk().removeEmptyDirectory(parent), "ENOENT", "ENOTDIR", "ENOTEMPTY", "EEXIST");
}

/** Removes the locks that a dead store held below its root. Only empty directories are removed. */
export function unlockBelow({ root, path }: Work): void {
  const disk = localDisk();
  for (const { name } of disk.list(path).filter(({ name }) => name.startsWith(LOCKS_PREFIX))) {
    const [worker, ...directories]: string[] = JSON.parse(readWorkFile(disk, path, name) || '[""]');
    if (!isStorableName(worker!) || !directories.every(isStorablePath)) continue;
    // A directory that was moved to `old/` still has its lock inside, and an undo may move it back.
    const bases = [root, joinPath(path, WORK_FILES.old)];
    checkNoLinks(disk, bases, directories.map((directory) => `${directory}/${WORK_NAME}/${worker}`));
    for (const base of bases) {
      for (const directory of directories) tryTo(() => unlock(joinPath(base, directory), worker!));
    }
  }
}

/** Removes a work directory that has no journal. Its `.gitignore` goes last, so that git never sees the other files. */
export function* clearWork(path: string): Steps<void> {
  const isEmpty = tryTo(() => writableDisk().removeEmptyDirectory(path));
  const entries = isEmpty ? [] : localDisk().list(path);
  for (
    const { name, type } of entries.sort((a, b) => Number(a.name === IGNORE_NAME) - Number(b.name === IGNORE_NAME))
  ) {
    yield* removeTree(joinPath(path, name), type);
  }
  if (!isEmpty) yield* retryWhileInUse(() => writableDisk().removeEmptyDirectory(path));
}

export class Workspace implements Work {
  readonly root: string;
  readonly path: string;
  readonly durable: boolean;
  hasCommitted = false;
  readonly #name: string;
  readonly #options: CommitOptions;
  readonly #settle: (directory: string, worker: string) => Steps<void>;
  readonly #vigil = new Vigil();
  /** The directories that this store has tried to lock, relative to the root. `""` is the root. */
  readonly #asked = new Set<string>();
  /** The absolute paths of the locked directories. The root is first. */
  readonly #locked: string[] = [];
  #lastBeat = performance.now();

  /** `settle` is called for each dead store that is found in a directory, after that directory is locked. */
  constructor(
    root: string,
    name: string,
    options: CommitOptions,
    settle: (directory: string, worker: string) => Steps<void>,
  ) {
    this.root = root;
    this.path = workDirectory(root, name);
    this.durable = options.durable === true;
    this.#name = name;
    this.#options = options;
    this.#settle = settle;
  }

  /** Whether another store has judged this one dead, and removed its lock, before this one could commit. */
  get wasTakenOver(): boolean {
    return !this.hasCommitted &&
      this.#locked.some((directory) => !localDisk().lstat(workDirectory(directory, this.#name)));
  }

  /**
   * Creates this store's work directory in `directory`, or returns `false` if the caller should try again. It gets the
   * owner and mode of `directory`, whatever the umask, so that the same users may read and write it.
   */
  #enter(directory: string): boolean {
    const parent = joinPath(directory, WORK_NAME);
    const model = localDisk().stat(directory);
    if (!model) throw systemError("ENOENT");
    let isNew = false;
    const makeParent = (): void => void (isNew = attempt(() => makeDirectoryLike(parent, model), "EEXIST"));
    // Any store that ends removes `.dirobj-store` if it is empty, so it may vanish at any moment.
    if (!attempt(makeParent, "ENOENT")) return false;
    if ((localDisk().lstat(parent)?.type ?? "directory") !== "directory") {
      throw new DirobjError("LINK", WORK_NAME, "must be a directory, as stores work in it; remove it");
    }
    try {
      return attempt(() => makeDirectoryLike(workDirectory(directory, this.#name), model), "ENOENT");
    } catch (error) {
      // Another user's store may have been killed after it made `.dirobj-store`, but before it set the permissions.
      if (!tryTo(() => unlock(directory, this.#name)) || isNew || localDisk().lstat(parent)) throw error;
      return false;
    }
  }

  /** Takes the lock. A store holds it if no other living store has a work directory there. Returns the dead stores. */
  *#lock(below: string): Steps<string[]> {
    const disk = localDisk();
    const directory = below === "" ? this.root : joinPath(this.root, below);
    const patience = new Patience(below, this.#options);
    for (let round = 1;; round++) {
      this.#options.signal?.throwIfAborted();
      const others = listWorkers(disk, directory);
      const holder = others.find((worker) => !this.#vigil.isDead(directory, worker));
      if (holder === undefined && (yield* retryWhileInUse(() => this.#enter(directory)))) {
        this.#locked.push(directory);
        const rivals = listWorkers(disk, directory).filter((worker) => !others.includes(worker));
        if (rivals.length === 1 && rivals[0] === this.#name) return others;
        attempt(() => writableDisk().removeEmptyDirectory(workDirectory(directory, this.#name)), "ENOENT");
        this.#locked.pop();
      }
      if (holder !== undefined || round > 1) {
        const who = holder === undefined ? "other stores" : `the store by ${ownerOf(directory, holder).description}`;
        patience.waitFor(`${who} to finish`, holder);
      }
      yield 1 + Math.random() * Math.min(round, 25);
    }
  }

  *lockRoot(): Steps<void> {
    this.#asked.add("");
    const dead = yield* this.#lock("");
    writableDisk().create(joinPath(this.path, IGNORE_NAME), "*\n", 0o644);
    for (const worker of dead) yield* this.#settle(this.root, worker);
  }

  /**
   * Locks the parent directories of the paths. This keeps out a store whose root is one of those directories, which may
   * have no permission to look for locks further up. Returns whether any directory was not locked before.
   */
  *lockAbove(paths: Iterable<string>): Steps<boolean> {
    // Every store locks parents first, which prevents deadlock.
    const wanted = directoriesAbove(paths).filter((directory) => !this.#asked.has(directory));
    if (wanted.length === 0) return false;
    const list = joinPath(this.path, LOCKS_PREFIX + randomName());
    writableDisk().create(list, JSON.stringify([this.#name, ...wanted]), 0o644);
    for (const below of wanted) {
      if (this.#asked.has(below)) continue;
      this.#asked.add(below);
      const directory = joinPath(this.root, below);
      let dead: string[] = [];
      try {
        if (localDisk().lstat(directory)?.type === "directory") dead = yield* this.#lock(below);
      } catch (error) {
        // A parent directory need not be writable. If a file in it must change, that write fails and names the file.
        if (!REFUSALS.includes(systemCode(error) ?? "")) throw error;
      }
      for (const worker of dead) yield* this.#settle(directory, worker);
      yield 0;
    }
    return true;
  }

  #beat(): void {
    this.#lastBeat = performance.now();
    for (const directory of this.#locked) {
      tryTo(() => writableDisk().touch(workDirectory(directory, this.#name), new Date()));
    }
  }

  /** Runs `steps`, and updates the heartbeat whenever they pause and while they wait. */
  *keepAlive<T>(steps: Steps<T>): Steps<T> {
    let step = steps.next();
    while (!step.done) {
      if (performance.now() - this.#lastBeat > HEARTBEAT_MS) this.#beat();
      const timer = isThenable(step.value) ? setInterval(() => this.#beat(), HEARTBEAT_MS) : undefined;
      let resume: () => typeof step;
      try {
        const result = yield step.value;
        resume = () => steps.next(result);
      } catch (error) {
        resume = () => steps.throw(error);
      }
      clearInterval(timer);
      step = resume();
    }
    return step.value;
  }

  /**
   * Removes the locks and the work directory. A journal, or anything that cannot be removed, is left to the next store.
   */
  *release(): Steps<void> {
    const [root, ...below] = this.#locked;
    const stuck = below.filter((directory) => !tryTo(() => unlock(directory, this.#name)));
    for (const directory of stuck) abandon(workDirectory(directory, this.#name));
    this.#locked.length = Math.min(this.#locked.length, 1);
    if (root === undefined) return;
    try {
      if (stuck.length > 0 || hasJournal(localDisk(), this.path)) return abandon(this.path);
      yield* this.keepAlive(clearWork(this.path));
      unlock(root, this.#name);
    } catch {
      abandon(this.path);
    }
  }
}
