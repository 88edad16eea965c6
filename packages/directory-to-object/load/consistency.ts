// Reads a directory that stores may be changing, with no lock and no write.
// docs/architecture.md explains why this sees one store's result and never two.
import { DirobjError, ioError } from "../common/errors.ts";
import { hasJournal, listWorkers, WORK_NAME } from "../common/journal.ts";
import { joinPath } from "../common/locations.ts";
import { isIgnoredName } from "../common/names.ts";
import { sliceIsOver, type Steps } from "../common/steps.ts";
import type { Disk, Listed } from "../disk/disk.ts";
import { newJournalSource } from "../readers/journal_source.ts";
import type { Source } from "../readers/source.ts";

const QUICK_ATTEMPTS = 2;
const PATIENCE_MS = 30_000;

/** The work directory of a store that has committed and not finished. */
export function findCommitted(disk: Disk, root: string): string | undefined {
  return listWorkers(disk, root).map((name) => joinPath(root, `${WORK_NAME}/${name}`))
    .find((directory) => hasJournal(disk, directory));
}

/** Changes when the entry is written, replaced or, for a directory, has its own entries changed. */
function stampOf(disk: Disk, path: string): string {
  try {
    const status = disk.stat(path);
    return status ? `${status.identity} ${status.size} ${status.modifiedMs} ${status.changedMs}` : "";
  } catch {
    return "unreadable";
  }
}

/** Notes what was read, for a root whose time stamp other programs keep moving. */
function recordReads(disk: Disk, source: Source): { source: Source; stillHold(): Steps<boolean> } {
  const checks: (() => boolean)[] = [];
  const visible = (entries: readonly Listed[]): string =>
    entries.map(({ name }) => name).filter((name) => !isIgnoredName(name)).sort().join("/");
  return {
    source: {
      ...source,
      *list(path) {
        const listing = yield* source.list(path);
        const names = visible(listing.entries);
        checks.push(() => disk.stat(path)?.type === "directory" && visible(disk.list(path)) === names);
        return listing;
      },
      readBytes(path, maxBytes) {
        const stamp = stampOf(disk, path);
        checks.push(() => stampOf(disk, path) === stamp);
        return source.readBytes(path, maxBytes);
      },
    },
    *stillHold() {
      for (const check of checks) {
        try {
          if (!check()) return false;
        } catch {
          // It went away between two calls.
          return false;
        }
        if (sliceIsOver()) yield 0;
      }
      return true;
    },
  };
}

/** Repeats `read` until no store has committed during it. `isFirst` is false if what was read before is in doubt. */
export function* readConsistently<T>(
  disk: Disk,
  root: string,
  base: Source,
  read: (source: Source, isFirst: boolean) => Steps<T>,
): Steps<T> {
  const committedStore = (): string | undefined => {
    try {
      return findCommitted(disk, root);
    } catch (error) {
      throw ioError(error, "read", WORK_NAME);
    }
  };
  const deadline = Date.now() + PATIENCE_MS;
  for (let attempt = 0; attempt <= QUICK_ATTEMPTS || Date.now() < deadline; attempt++) {
    const stamp = stampOf(disk, root);
    const committed = committedStore();
    const recorder = attempt >= QUICK_ATTEMPTS && !committed ? recordReads(disk, base) : undefined;
    let outcome: { value: T } | { error: unknown };
    try {
      const source = committed ? newJournalSource(disk, root, committed) : recorder?.source ?? base;
      outcome = { value: yield* read(source, attempt === 0 && !committed) };
    } catch (error) {
      outcome = { error };
    }
    if (
      committedStore() === committed && (stampOf(disk, root) === stamp || (recorder && (yield* recorder.stillHold())))
    ) {
      if ("error" in outcome) throw outcome.error;
      return outcome.value;
    }
    if (attempt > 0) yield Math.random() * Math.min(attempt, 20);
  }
  throw new DirobjError("BUSY", root, `kept changing for ${PATIENCE_MS / 1000} s; try again when it is quiet`);
}
