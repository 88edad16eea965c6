import { systemCode, systemError } from "../common/errors.ts";
import { damagedJournal, readJournal, STAGE_NAME } from "../common/journal.ts";
import { joinPath, splitPath } from "../common/locations.ts";
import type { Disk, Listed } from "../disk/disk.ts";
import { newDiskSource } from "./disk_reader.ts";
import type { Source } from "./source.ts";

/** Shows a destination as it will be once a committed store has moved everything into place. It writes nothing. */
export function newJournalSource(disk: Disk, root: string, workDirectory: string): Source {
  const base = newDiskSource(disk);
  const journal = readJournal(disk, workDirectory);
  const put = new Set(journal.put.map((path) => joinPath(root, path)));
  const removed = new Set(journal.remove.map((path) => joinPath(root, path)));
  const incoming = new Map<string, string[]>();
  for (const path of put) {
    const [parent, name] = splitPath(path);
    incoming.get(parent)?.push(name) ?? incoming.set(parent, [name]);
  }

  function isWithin(paths: Set<string>, path: string): boolean {
    return path.length > root.length && (paths.has(path) || isWithin(paths, splitPath(path)[0]));
  }

  /** An entry only ever moves from the stage to its place, so looking in that order cannot miss it. */
  function atNewest<T>(path: string, use: (path: string) => T): T {
    if (!isWithin(put, path)) return use(path);
    const staged = joinPath(joinPath(workDirectory, STAGE_NAME), path.slice(joinPath(root, "").length));
    try {
      if (disk.realPath(staged) !== staged) throw damagedJournal();
      return use(staged);
    } catch (error) {
      if (systemCode(error) !== "ENOENT") throw error;
      return use(path);
    }
  }

  function typeAt(path: string): Listed["type"] {
    const status = disk.lstat(path);
    if (!status) throw systemError("ENOENT");
    return status.type;
  }

  return {
    waits: false,
    *list(path) {
      if (isWithin(put, path)) return { entries: atNewest(path, disk.list) };
      const kept = (yield* base.list(path)).entries.filter(({ name }) =>
        !removed.has(joinPath(path, name)) && !put.has(joinPath(path, name))
      );
      const added = (incoming.get(path) ?? []).map((name) => ({ name, type: atNewest(joinPath(path, name), typeAt) }));
      return { entries: [...kept, ...added] };
    },
    readBytes: (path, maxBytes) => atNewest(path, (newest) => disk.read(newest, maxBytes)),
    followLink(path) {
      const target = base.followLink!(path);
      return target && isWithin(removed, target.place) && !isWithin(put, target.place) ? undefined : target;
    },
  };
}
