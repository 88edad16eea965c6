import { DirobjError, loadWithSources } from "@dirobj/directory-to-object";
import {
  type Conflict,
  syncDocument,
  syncDocuments,
  type SyncOptions,
  type SyncResult,
} from "@dirobj/object-to-directory/document";
import { watch } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Failure, PROBLEM, WRONG_USE } from "../failure.ts";
import { interruptibly } from "../io/interrupt.ts";
import { preview } from "../io/preview.ts";
import { loadOptions, sourceOptions } from "../io/sources.ts";
import { summarize } from "../io/summary.ts";
import { onWarning, printLines, tell, tellErrors, visible } from "../io/terminal.ts";
import { watchFiles } from "../io/watch_files.ts";
import { formatToSplit, type SplitFlags, splitOptions } from "./split.ts";

interface SyncFlags extends SplitFlags, Pick<SyncOptions, "prefer" | "staged"> {
  base?: string;
  check?: boolean;
  watch?: boolean;
}

/** How long to wait after a change, since a tool may write its export in several steps. */
const SETTLE_MS = 200;

/** Returns a function that gives `file:line:column` for a pointer into the document, or into the parts. */
async function placesIn(path: string, isFile: boolean): Promise<(pointer: string | undefined) => string> {
  const options = { ...isFile ? sourceOptions([path], {}) : loadOptions({}), onWarning() {} };
  const loaded = await loadWithSources(isFile ? [{ file: path }] : path, options).catch(() => undefined);
  return (pointer) => {
    const source = pointer === undefined ? undefined : loaded?.sourceOf(pointer);
    return source ? [isFile ? path : join(path, source.path), source.line ?? 1, source.column ?? 1].join(":") : path;
  };
}

async function showConflicts({ file, directory, conflicts }: SyncResult): Promise<void> {
  const [inFile, inParts] = [await placesIn(file, true), await placesIn(directory, false)];
  const side = (place: string, value: unknown): string =>
    `  ${visible(place)}: ${value === undefined ? "(removed)" : preview(value)}`;
  await printLines(conflicts.flatMap(({ pointer, ours, theirs, oursAt, theirsAt }: Conflict) => [
    `conflict at ${visible(oursAt ?? theirsAt ?? pointer) || "(root)"}`,
    side(inFile(oursAt), ours),
    side(inParts(theirsAt), theirs),
  ]));
  tell(
    `${file} and ${directory} conflict, so nothing was written; give both the same values at those places, or pass --prefer parts or --prefer document`,
  );
}

function describe({ file, directory, ahead }: SyncResult): string {
  return {
    neither: `${file} and ${directory} are in step`,
    document: `${file} is ahead of ${directory}`,
    parts: `${directory} is ahead of ${file}`,
    both: `${file} and ${directory} have both changed`,
    unknown: `${file} and ${directory} differ, and no common version is known`,
  }[ahead];
}

async function tellResults(results: readonly SyncResult[], flags: SyncFlags): Promise<number> {
  const onlyJudges = flags.check || flags.staged || results.some(({ isBlocked }) => isBlocked);
  for (const result of results) {
    const { file, directory, ahead, report, isBlocked } = result;
    if (result.conflicts.length > 0 && !flags.staged) await showConflicts(result);
    else if (isBlocked && ahead === "unknown") {
      tell(`${describe(result)}; name it with --base, or pass --prefer parts or --prefer document`);
    } else if (onlyJudges || (ahead === "neither" && !report)) tell(describe(result));
    else {
      for (const { pointer } of result.decided) tell(`took the ${flags.prefer} at ${visible(pointer) || "(root)"}`);
      if (report) summarize(directory, report, flags.dryRun);
      const isWritten = ahead === "parts" || ahead === "both" || (ahead === "unknown" && flags.prefer === "parts");
      if (isWritten) tell(`${file}: ${flags.dryRun ? "would be written" : "written"}`);
    }
  }
  return onlyJudges && results.some(({ ahead }) => ahead !== "neither") ? PROBLEM : 0;
}

async function syncOnChange(
  pairs: readonly SyncResult[],
  run: () => Promise<SyncResult[]>,
  flags: SyncFlags,
): Promise<void> {
  let [timer, turn]: [ReturnType<typeof setTimeout>?, Promise<unknown>?] = [];
  async function again(): Promise<void> {
    try {
      // The sync's own writes trigger the watch too, so say nothing of pairs that agree.
      await tellResults((await run()).filter(({ ahead }) => ahead !== "neither"), flags);
    } catch (error) {
      if (!(error instanceof DirobjError)) throw error;
      tellErrors(error.errors);
    }
  }
  function wake(): void {
    clearTimeout(timer);
    timer = setTimeout(() => turn = (turn ?? Promise.resolve()).then(again), SETTLE_MS);
  }
  // An export may replace the file, so its directory is watched.
  for (const { file } of pairs) {
    watch(dirname(file), (_, name) => void ((name ?? basename(file)) === basename(file) && wake()));
  }
  tell("watching for changes");
  await Promise.all(pairs.map(async ({ directory }) => {
    for await (const _ of watchFiles(directory)) wake();
  }));
}

export async function sync(file: string | undefined, directory: string | undefined, flags: SyncFlags): Promise<number> {
  if (file !== undefined && directory === undefined) {
    throw new Failure("sync takes a file and a directory, or nothing to sync every pair below here", WRONG_USE);
  }
  if (
    file === undefined &&
    (flags.from || flags.depth !== undefined || flags.split || flags.extract || flags.identity || flags.preset ||
      flags.volatile)
  ) {
    throw new Failure('flags that set the rules of a split need the pair: "dirobj sync FILE DIR"', WRONG_USE);
  }
  const { base, prefer, staged } = flags;
  const format = file === undefined ? undefined : formatToSplit(file, flags);
  const options = {
    ...splitOptions(flags),
    format,
    base,
    prefer,
    staged,
    dryRun: flags.dryRun || flags.check,
    onWarning,
  };
  const run = async (signal?: AbortSignal): Promise<SyncResult[]> =>
    file === undefined
      ? await syncDocuments(".", { ...options, signal })
      : [await syncDocument(file, directory!, { ...options, signal })];
  const results = await interruptibly(run);
  if (results.length === 0) {
    throw new Failure('no document is paired with a split here; run "dirobj sync FILE DIR" first');
  }
  const exitCode = await tellResults(results, flags);
  // `--base` applies only to the first sync.
  if (flags.watch) await syncOnChange(results, () => (options.base = undefined, run()), flags);
  return exitCode;
}
