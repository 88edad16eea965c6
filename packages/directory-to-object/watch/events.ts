// The system's events for each of many directories.
import type { FSWatcher } from "node:fs";
import { stampOf } from "../disk/disk.ts";
import { localDisk } from "../disk/local_disk.ts";
import { isInside, joinPath, splitPath, withSlashes } from "../paths/locations.ts";
import { builtin, isWindows, platform } from "../runtime/runtime.ts";

/** Called with the name of an entry that may have changed, or `null` if the system does not say which. */
export type Listener = (name: string | null) => void;

export interface Events {
  listen(directory: string, listener: Listener): void;
  forget(directory: string): void;
  /** Closes what nobody listens to. */
  tidy(): void;
}

export function identityOf(path: string): string | undefined {
  try {
    return localDisk().stat(path)?.identity;
  } catch {
    return undefined;
  }
}

function open(path: string, recursive: boolean, listener: Listener): FSWatcher {
  return builtin("node:fs").watch(path, { recursive }, (_, name) => listener(name || null))
    .on("error", () => listener(null));
}

/** Linux has no recursive watch, and a runtime's imitation would enter `node_modules` and `.git`. */
function eventsByDirectory(): Events {
  const watchers = new Map<string, FSWatcher>();
  return {
    listen: (directory, listener) => void watchers.set(directory, open(directory, false, listener)),
    forget(directory) {
      watchers.get(directory)?.close();
      watchers.delete(directory);
    },
    tidy() {},
  };
}

/** Windows reports reads too, including the watch's own. This drops events that leave the entry's stamp unchanged. */
function withoutReads(directory: string, listener: Listener): Listener {
  const disk = localDisk();
  const stampAt = (name: string): string => stampOf(disk, joinPath(directory, name));
  const stamps = new Map(disk.list(directory).map(({ name }) => [name, stampAt(name)]));
  return (name) => {
    const stamp = name === null ? "" : stampAt(name);
    if (name !== null && stamps.get(name) === stamp) return;
    if (stamp === "") stamps.delete(name!);
    else stamps.set(name!, stamp);
    listener(name);
  };
}

/**
 * Uses one recursive watcher per tree. On Windows, a handle on a subdirectory stops a store or git from renaming its
 * parent. On macOS, opening or closing a watcher restarts the shared event stream, which loses events.
 */
function eventsByTree(): Events {
  const listeners = new Map<string, Listener>();
  const trees = new Map<string, { watcher: FSWatcher; identity: string | undefined }>();

  function close(top: string): void {
    trees.get(top)?.watcher.close();
    trees.delete(top);
  }

  function route(top: string, path: string | null): void {
    if (path !== null) {
      const [directory, name] = splitPath(joinPath(top, withSlashes(path)));
      return listeners.get(directory)?.(name);
    }
    // The watcher may have failed, and is opened again by the load that follows.
    const tree = trees.get(top);
    if (tree) tree.identity = "unknown";
    for (const [directory, listener] of listeners) if (isInside(directory, top)) listener(null);
  }

  return {
    listen(directory, listener) {
      const identity = identityOf(directory);
      if (trees.get(directory)?.identity !== identity) close(directory);
      if (![...trees.keys()].some((top) => isInside(directory, top))) {
        trees.set(directory, { watcher: open(directory, true, (path) => route(directory, path)), identity });
      }
      listeners.set(directory, isWindows ? withoutReads(directory, listener) : listener);
    },
    forget: (directory) => void listeners.delete(directory),
    tidy() {
      for (const top of trees.keys()) if (![...listeners.keys()].some((path) => isInside(path, top))) close(top);
    },
  };
}

export function newEvents(): Events {
  return isWindows || platform === "darwin" ? eventsByTree() : eventsByDirectory();
}
