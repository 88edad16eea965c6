import { DirobjError, type Warning } from "@dirobj/directory-to-object";
import { parseSettings } from "@dirobj/directory-to-object/formats";
import {
  joinPath,
  localDisk,
  printWarning,
  runAsync,
  SETTINGS_NAME,
  throwAll,
} from "@dirobj/directory-to-object/internal";
import { newGitReader } from "@dirobj/directory-to-object/readers";
import type { Agreements } from "../document/agreements.ts";
import { listFiles } from "../document/git.ts";
import { join, type Joined } from "../document/join.ts";
import type { SyncOptions } from "./options.ts";
import type { Pair } from "./pairs.ts";
import { recallJoin } from "./unchanged.ts";

function isSplitAlready({ root }: Pair): boolean {
  const path = joinPath(root, SETTINGS_NAME);
  return localDisk().stat(path) !== undefined &&
    parseSettings(new TextDecoder().decode(localDisk().read(path, 2 ** 24)), path).document !== undefined;
}

/**
 * Joins the pair's parts. `undefined` if the split does not exist, on disk or in `revision`. Messages start with the
 * split's directory, since one sync may handle many pairs.
 */
export async function joinPair(
  pair: Pair,
  revision: string | undefined,
  saved: Uint8Array | undefined,
  agreements: Agreements,
  options: SyncOptions,
): Promise<Joined | undefined> {
  const [{ directory, root }, { format, limits, signal, onWarning = printWarning, waitMs, onWait }] = [pair, options];
  if (!isSplitAlready(pair)) return undefined;
  const [conflicted] = listFiles(root, "--unmerged");
  if (conflicted) {
    throw new DirobjError(
      "CONFLICT",
      joinPath(directory, conflicted),
      'is in an unfinished merge; resolve it, and "git add" it',
    );
  }
  const fileSystemReader = revision === undefined ? undefined : newGitReader(revision);
  const warnings: Warning[] = [];
  const reading = {
    fileSystemReader,
    format,
    limits,
    signal,
    onWarning: (each: Warning) => warnings.push(each),
    waitMs,
    onWait,
  };
  const joined = (saved && await recallJoin(directory, saved, agreements, reading)) ??
    await runAsync(join(directory, reading))
      .catch((error) => {
        if (revision !== undefined && error?.code === "NOT_FOUND") return undefined;
        if (!(error instanceof DirobjError)) throw error;
        // A sync has no `keepMarkers` option, so drop that advice.
        throwAll(
          error.errors.map(({ code, message }) =>
            new DirobjError(code, directory, message.replace(/, or set "keepMarkers".*/, ""))
          ),
        );
      });
  // Unless it is forced, the sync reports the strays as errors.
  const errors = options.force ? [] : joined?.faults.strays ?? [];
  for (const warning of warnings.filter((each) => !errors.includes(each))) {
    onWarning({ ...warning, message: `${directory}: ${warning.message}` });
  }
  return joined || undefined;
}
