import { systemCode, systemError } from "../common/errors.ts";
import { damagedJournal, readJournal, STAGE_NAME } from "../common/journal.ts";
import { joinPath, relativeTo } from "../common/locations.ts";
import type { Disk, Listed } from "../disk/disk.ts";
import { newDiskSource } from "./disk_reader.ts";
import { newOverlaySource } from "./overlay_source.ts";
import type { Source } from "./source.ts";

/** Shows a destination as it will be once a committed store has moved everything into place. */
export function newJournalSource(disk: Disk, root: string, workDirectory: string): Source {
  const journal = readJournal(disk, workDirectory);

  /** An entry only ever moves from the stage to its place, so looking in that order cannot miss it. */
  function atNewest<T>(path: string, use: (path: string) => T): T {
    const staged = joinPath(joinPath(workDirectory, STAGE_NAME), relativeTo(root, path));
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

  return newOverlaySource(newDiskSource(disk), root, {
    remove: journal.remove.map((path) => joinPath(root, path)),
    put: journal.put.map((path) => joinPath(root, path)),
    typeAt: (path) => atNewest(path, typeAt),
    list: (path) => atNewest(path, disk.list),
    read: (path, maxBytes) => atNewest(path, (newest) => disk.read(newest, maxBytes)),
  });
}
