// Reads a directory that stores may be changing, with no lock and no write.
// docs/architecture.md explains why this sees one store's result and never two.
import { type Disk, type Listed, stampOf } from "../disk/disk.ts";
import { systemCode, type Warning } from "../errors/errors.ts";
import { isIgnoredName } from "../layout/names.ts";
import { JournalView } from "../readers/journal_source.ts";
import type { Source } from "../readers/source.ts";
import { Patience } from "../steps/patience.ts";
import { isThenable, sliceIsOver, type Steps } from "../steps/steps.ts";
import type { WaitOptions } from "../types/options.ts";

const QUICK_ATTEMPTS = 2;

/** Records what was read, so that it can be checked again when other programs keep changing the root's time stamp. */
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

/**
 * Calls `onLoss` if a listed entry has gone. A store into a subdirectory causes this without changing the root's stamp.
 */
function noticeLosses(source: Source, onLoss: () => void): Source {
  function rethrow(error: unknown): never {
    if (["ENOENT", "ENOTDIR", "EISDIR"].includes(systemCode(error) ?? "")) onLoss();
    throw error;
  }
  return {
    ...source,
    *list(path) {
      try {
        return yield* source.list(path);
      } catch (error) {
        rethrow(error);
      }
    },
    readBytes(path, maxBytes) {
      try {
        const bytes = source.readBytes(path, maxBytes);
        return isThenable(bytes) ? bytes.then(undefined, rethrow) : bytes;
      } catch (error) {
        rethrow(error);
      }
    },
  };
}

export interface ConsistencyOptions extends WaitOptions {
  /** The root's path in messages. */
  readonly shown?: string;
  /** Called for each journal that an interrupted store has left. */
  readonly onJournal?: (warning: Warning) => void;
}

/** Repeats `read` until no store commits while it runs. `isFirst` is false if cached results must not be reused. */
export function* readConsistently<T>(
  disk: Disk,
  root: string,
  base: Source,
  read: (source: Source, isFirst: boolean) => Steps<T>,
  options: ConsistencyOptions,
): Steps<T> {
  const patience = new Patience(options.shown ?? "", options);
  for (let attempt = 0;; attempt++) {
    const stamp = stampOf(disk, root);
    const view = new JournalView(disk, root, base, options.shown);
    let recorder: ReturnType<typeof recordReads> | undefined;
    let hasLost = false;
    let outcome: { value: T } | { error: unknown };
    try {
      const hasJournal = yield* view.open(root);
      if (attempt >= QUICK_ATTEMPTS && !hasJournal) recorder = recordReads(disk, view.source);
      // On later attempts, only the recorder can tell a removed entry from a name that can never be opened.
      const source = noticeLosses(
        recorder?.source ?? view.source,
        () => hasLost = attempt < QUICK_ATTEMPTS || !!recorder,
      );
      outcome = { value: yield* read(source, attempt === 0 && !hasJournal) };
    } catch (error) {
      outcome = { error };
    }
    if (
      view.stillHolds && ((!hasLost && stampOf(disk, root) === stamp) || (recorder && (yield* recorder.stillHold())))
    ) {
      if ("error" in outcome) throw outcome.error;
      for (const warning of view.warnings) options.onJournal?.(warning);
      return outcome.value;
    }
    if (attempt >= QUICK_ATTEMPTS) patience.waitFor("the directory to stop changing");
    if (attempt > 0) yield Math.random() * Math.min(attempt, 20);
  }
}
