import { DirobjError, type Warning } from "@dirobj/directory-to-object";
import { joinDocument, joinsTo, joinToFile, type JoinToFileOptions } from "@dirobj/object-to-directory/document";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { Failure, PROBLEM, WRONG_USE } from "../failure.ts";
import { describeLineEnds, isConvertedByGit } from "../io/line_ends.ts";
import { globsOf, kindAt, readerFor, type SourceFlags, waitOptions } from "../io/sources.ts";
import { clearProgress, onProgress, onWarning, printLines, tell, tellErrors } from "../io/terminal.ts";
import { unifiedDiff } from "../io/unified_diff.ts";
import { watchFiles } from "../io/watch_files.ts";
import { isStandardOutput, writeBytes } from "../io/write_document.ts";

interface JoinFlags extends SourceFlags {
  output?: string;
  check?: string;
  watch?: boolean;
  force?: boolean;
  keepMarkers?: boolean;
}

const JOINED = "joined; watching for changes";

const isStream = (output: string | undefined): output is undefined =>
  isStandardOutput(output) || kindAt(output) === "stream";

async function joinOnChange(directory: string, options: JoinToFileOptions, output: string | undefined): Promise<void> {
  if (options.fileSystemReader) throw new Failure("--watch needs a directory on disk", WRONG_USE);
  let printed = Buffer.of();
  let said: string | undefined;
  for await (const _ of watchFiles(directory, options)) {
    // Hold the warnings back. They are not repeated if the document has not changed.
    const warnings: Warning[] = [];
    const quiet = { ...options, onWarning: (warning: Warning) => warnings.push(warning) };
    try {
      let isChanged: boolean;
      if (!isStream(output)) isChanged = await joinToFile(directory, output, quiet);
      else {
        const bytes = Buffer.from(await joinDocument(directory, quiet));
        isChanged = !bytes.equals(printed);
        if (isChanged && !await writeBytes(printed = bytes, output)) return;
      }
      if (!isChanged && said === JOINED) continue;
      warnings.forEach((warning) => onWarning(warning));
      tell(said = JOINED);
    } catch (problem) {
      if (!(problem instanceof DirobjError) || problem.code === "STALE") throw problem;
      if (problem.message !== said) tellErrors(problem.errors);
      said = problem.message;
    }
  }
}

async function checkUpToDate(file: string, directory: string, options: JoinToFileOptions): Promise<number | void> {
  const ignore = [...[options.ignore ?? []].flat(), ...globsOf(file, [directory])];
  const [after, before] = [Buffer.from(await joinDocument(directory, { ...options, ignore })), readFileSync(file)];
  const difference = describeLineEnds(before, after);
  if (before.equals(after) || (difference && isConvertedByGit(file, after, directory))) {
    return tell(`${file}: is up to date`);
  }
  if (!difference && await joinsTo(directory, before, { ...options, ignore, onWarning() {} })) {
    return tell(`${file}: is up to date, but for volatile values`);
  }
  if (difference) tell(`${file}: only its line ends differ: ${difference}`);
  else await printLines(unifiedDiff({ path: file, before, after }, "latin1"));
  tell(
    `${file}: is not what ${directory} joins to; run "dirobj join" to update the file, or "dirobj split" to update the parts`,
  );
  return PROBLEM;
}

export async function join(directory: string, flags: JoinFlags): Promise<number | void> {
  const { output, check, ignore, force, keepMarkers } = flags;
  const options: JoinToFileOptions = {
    ...waitOptions(flags),
    fileSystemReader: await readerFor(directory, flags),
    includeSymlinks: flags.followLinks,
    ignore,
    force,
    keepMarkers,
    onWarning,
    onProgress,
  };
  if (check !== undefined) return await checkUpToDate(check, directory, options);
  if (flags.watch) return await joinOnChange(directory, options, output);
  if (options.fileSystemReader && output && !kindAt(output) && globsOf(output, [directory]).length > 0) {
    tell(`${output}: is inside ${directory}, and may be a part of it now`, "warning");
  }
  if (isStream(output)) await writeBytes(await joinDocument(directory, options), output);
  else await joinToFile(directory, output, options);
  clearProgress();
}
