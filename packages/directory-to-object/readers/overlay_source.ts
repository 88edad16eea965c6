import type { Listed } from "../disk/disk.ts";
import { joinPath, splitPath } from "../paths/locations.ts";
import type { Source } from "./source.ts";

/** Changes that are not in place yet. Paths are absolute, and each names a file or a whole directory. */
export interface Overlay {
  readonly remove: readonly string[];
  readonly put: readonly string[];
  /** `typeAt`, `list` and `read` are called only for paths in `put` and below them. */
  typeAt(path: string): Listed["type"];
  list(path: string): readonly Listed[];
  read(path: string, maxBytes: number): Uint8Array;
}

/** Shows a tree as it will be once the changes are made. It writes nothing. */
export function newOverlaySource(base: Source, root: string, overlay: Overlay): Source {
  const put = new Set(overlay.put);
  const removed = new Set(overlay.remove);
  const shortest = Math.max(
    root.length + 1,
    [...put, ...removed].reduce((least, { length }) => Math.min(least, length), Infinity),
  );
  const incoming = new Map<string, string[]>();
  for (const path of put) {
    const [parent, name] = splitPath(path);
    incoming.get(parent)?.push(name) ?? incoming.set(parent, [name]);
  }

  function isWithin(paths: Set<string>, path: string): boolean {
    // The length check ends the recursion early, since a path may have a thousand levels.
    return path.length >= shortest && (paths.has(path) || isWithin(paths, splitPath(path)[0]));
  }

  return {
    waits: false,
    *list(path) {
      if (isWithin(put, path)) return { entries: overlay.list(path) };
      const kept = (yield* base.list(path)).entries.filter(({ name }) =>
        !removed.has(joinPath(path, name)) && !put.has(joinPath(path, name))
      );
      const added = (incoming.get(path) ?? []).map((name) => ({ name, type: overlay.typeAt(joinPath(path, name)) }));
      return { entries: [...kept, ...added] };
    },
    readBytes: (path, maxBytes) => isWithin(put, path) ? overlay.read(path, maxBytes) : base.readBytes(path, maxBytes),
    followLink(path) {
      const target = base.followLink!(path);
      return target && isWithin(removed, target.place) && !isWithin(put, target.place) ? undefined : target;
    },
  };
}
