// Keeps one layer's loaded tree in step with the file system's events.
import { stampOf } from "../disk/disk.ts";
import { localDisk } from "../disk/local_disk.ts";
import { ioError, systemCode } from "../errors/errors.ts";
import { findCommitted, WORK_NAME } from "../journal/journal.ts";
import { MANIFEST_NAME } from "../layout/manifest.ts";
import { SETTINGS_NAME } from "../layout/names.ts";
import { joinPath, splitPath } from "../paths/locations.ts";
import type { Entry } from "../walk/entry.ts";
import type { Observer } from "../walk/scope.ts";
import { identityOf, newEvents } from "./events.ts";

/** Past this many events at once the system may have dropped some, so nothing that was loaded is trusted. */
const MOST_EVENTS = 4096;

/** A watched directory, and the events that it has had since the last load. */
interface Watched {
  readonly identity: string | undefined;
  /** The names that events came for; `null` if the system did not say. */
  readonly names: Set<string | null>;
}

/** Marks an entry, and so everything above it, to be loaded again. */
function invalidate(entry: Entry | undefined): void {
  for (; entry; entry = entry.parent) entry.isLoaded = false;
}

export class Tracker implements Observer {
  root: Entry | undefined;
  readonly #path: string;
  readonly #onEvent: () => void;
  readonly #events = newEvents();
  readonly #watched = new Map<string, Watched>();
  /** Every directory and link that a load has visited. Other files are found through their directories. */
  readonly #visited = new Set<Entry>();
  /** The files outside the tree that the load depends on, each with its stamp when it was read. */
  readonly #outside = new Map<string, string>();
  #eventCount = 0;
  #rootState = "";
  #isClosed = false;

  constructor(path: string, onEvent: () => void) {
    this.#path = path;
    this.#onEvent = onEvent;
  }

  visit(entry: Entry): void {
    this.#visited.add(entry);
    if (entry.type === "directory") this.#watch(entry.place);
    if (entry.isLink) this.#watch(splitPath(entry.place)[0]);
    else if (entry.type === "file") this.#watch(...splitPath(entry.place));
  }

  dependOn(path: string): void {
    if (!this.#outside.has(path)) this.#outside.set(path, stampOf(localDisk(), path));
  }

  get #hasOutsideChanged(): boolean {
    return [...this.#outside].some(([path, stamp]) => stampOf(localDisk(), path) !== stamp);
  }

  /** `only` is the name of a file that is a layer by itself. */
  #watch(path: string, only?: string): void {
    if (this.#watched.has(path) || this.#isClosed) return;
    const names = new Set<string | null>();
    const note = (name: string | null): void => {
      if (only !== undefined && name !== null && name !== only) return;
      this.#eventCount++;
      names.add(name);
      this.#onEvent();
    };
    try {
      const identity = identityOf(path);
      this.#events.listen(path, note);
      this.#watched.set(path, { identity, names });
    } catch (error) {
      if (systemCode(error) === "ENOSPC") {
        throw ioError(new Error("the system's limit on watches is reached"), "watch", path);
      }
      // The load that follows says why a directory cannot be read.
      if (!["ENOENT", "ENOTDIR", "EACCES"].includes(systemCode(error) ?? "")) throw ioError(error, "watch", path);
    }
  }

  /** Detects changes that cause no event: the root being replaced or relinked, and the commit of a killed store. */
  #readRootState(): string {
    try {
      const real = localDisk().realPath(this.#path);
      const isFile = localDisk().stat(real)?.type === "file";
      return `${real} ${identityOf(real)} ${isFile || findCommitted(localDisk(), real)}`;
    } catch {
      return "missing";
    }
  }

  get hasRootChanged(): boolean {
    return this.#readRootState() !== this.#rootState || this.#hasOutsideChanged;
  }

  forgetAll(): void {
    this.root = undefined;
    this.#visited.clear();
    this.#outside.clear();
  }

  /** Marks as changed whatever the events so far may have changed. Returns whether it closed a watcher. */
  absorbEvents(): boolean {
    const state = this.#readRootState();
    if (state !== this.#rootState || this.#hasOutsideChanged || this.#eventCount > MOST_EVENTS) this.forgetAll();
    const replaced = new Set<string>();
    for (const [path, watched] of [...this.#watched].sort(([a], [b]) => a.length - b.length)) {
      if (!this.root || this.#wasReplaced(path, watched, replaced)) replaced.add(path);
    }
    for (const entry of this.#visited) {
      if (entry.isLink) this.#checkLink(entry, replaced);
      if (entry.type === "directory") this.#checkDirectory(entry, replaced);
    }
    for (const path of replaced) this.#unwatch(path);
    for (const watched of this.#watched.values()) watched.names.clear();
    this.#rootState = state;
    this.#eventCount = 0;
    return replaced.size > 0;
  }

  /** Whether the watched directory has been removed, or replaced by another at `path`. */
  #wasReplaced(path: string, watched: Watched, replaced: Set<string>): boolean {
    const [parent, name] = splitPath(path);
    // An event under the directory's own name is how the system says that it has gone.
    if (watched.names.has(null) || (watched.names.has(name) && identityOf(joinPath(path, name)) === undefined)) {
      return true;
    }
    const isSuspect = watched.names.size > 0 || this.#watched.get(parent)?.names.has(name) !== false;
    return replaced.has(parent) || (isSuspect && identityOf(path) !== watched.identity);
  }

  #checkLink(link: Entry, replaced: Set<string>): void {
    const [directory, name] = splitPath(link.place);
    const holder = link.parent!;
    let target: string | undefined;
    try {
      target = localDisk().realPath(joinPath(holder.place, link.name));
    } catch {
      // It dangles now, which the new listing will find.
    }
    if (target !== link.place && holder.contents) holder.contents.isCurrent = false;
    if (target !== link.place || replaced.has(directory) || this.#watched.get(directory)?.names.has(name)) {
      invalidate(link);
    }
  }

  #checkDirectory(directory: Entry, replaced: Set<string>): void {
    const { contents, place } = directory;
    const watched = this.#watched.get(place);
    if (!watched || replaced.has(place)) {
      directory.contents = undefined;
      return invalidate(directory);
    }
    if (watched.names.size === 0 || !contents) return;
    invalidate(directory);
    const unknown = new Set(watched.names);
    for (const child of contents.children) {
      if (!unknown.delete(child.name)) continue;
      if (child.type !== "directory") child.isLoaded = false;
      if (child.isLink || localDisk().lstat(joinPath(place, child.name))?.type !== child.type) {
        contents.isCurrent = false;
      }
    }
    // An editor's temporary file has come and gone, and is no reason to list a large directory again.
    const isNews = (name: string): boolean =>
      name.endsWith(MANIFEST_NAME) || name === SETTINGS_NAME ||
      (name !== WORK_NAME && localDisk().lstat(joinPath(place, name)) !== undefined);
    if ([...unknown].some((name) => isNews(name!))) contents.isCurrent = false;
  }

  /** Stops following entries that the last load dropped from the tree. */
  prune(): void {
    const live = new Map<Entry, Set<Entry>>();
    const isLive = (entry: Entry): boolean => {
      const { parent } = entry;
      if (!parent) return entry === this.root;
      if (!live.has(parent)) {
        const children = isLive(parent) ? parent.contents?.children ?? [] : [];
        live.set(parent, new Set(children.filter((child) => child.isLink || child.type === "directory")));
      }
      return live.get(parent)!.has(entry);
    };
    const needed = new Set<string>();
    for (const entry of this.#visited) {
      if (!isLive(entry)) this.#visited.delete(entry);
      else if (entry.isLink || entry.type === "file") needed.add(splitPath(entry.place)[0]);
      if (this.#visited.has(entry)) needed.add(entry.place);
    }
    for (const path of this.#watched.keys()) if (!needed.has(path)) this.#unwatch(path);
    this.#events.tidy();
  }

  #unwatch(path: string): void {
    this.#events.forget(path);
    this.#watched.delete(path);
  }

  close(): void {
    this.#isClosed = true;
    for (const path of this.#watched.keys()) this.#unwatch(path);
    this.#events.tidy();
  }
}
