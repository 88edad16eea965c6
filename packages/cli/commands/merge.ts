import { isUtf8 } from "node:buffer";
import { Failure, PROBLEM, WRONG_USE } from "../failure.ts";
import { readFile } from "../io/read_document.ts";
import { modeForCopyOf } from "../io/sources.ts";
import { tell } from "../io/terminal.ts";
import { writeBytes } from "../io/write_document.ts";
import { install, MARKED } from "../merge/install.ts";
import { resolveStopped } from "../merge/stopped.ts";
import { describeConflict, formatToMerge, type MergeFlags, mergeVersions } from "../merge/versions.ts";

export async function merge(files: string[], flags: MergeFlags): Promise<number | void> {
  if (files.length === 0 && !flags.output && !flags.name && !flags.from) {
    return flags.install ? install() : await resolveStopped(flags);
  }
  if (files.length !== 3 || flags.install) {
    throw new Failure(
      "merge takes three files: base, ours and theirs; with no files, leave out -o, --name and --from",
      WRONG_USE,
    );
  }
  const named = [files[1]!, files[2]!, files[0]!, flags.output ?? ""].find((path) => formatToMerge(path, flags));
  const path = flags.name ?? named ?? files[1]!;
  if (!formatToMerge(path, flags)) {
    throw new Failure(`${path}: its extension names no format that dirobj merges; name one with --from`, WRONG_USE);
  }
  const versions = [];
  for (const file of files) versions.push((await readFile(file, flags)).bytes);
  // Git's own merge takes over from a driver that fails, and has no need of an encoding.
  if (flags.driver && !versions.every((bytes) => isUtf8(bytes))) return PROBLEM;
  const { bytes, conflicts, decided } = mergeVersions(path, versions, flags);
  if (!flags.dryRun) await writeBytes(bytes, flags.output, () => modeForCopyOf(files));
  for (const conflict of decided) tell(`${path}: took ${flags.prefer} at ${describeConflict(conflict)}`);
  for (const conflict of conflicts) tell(`${path}: conflict at ${describeConflict(conflict)}`);
  return conflicts.length === 0 ? 0 : flags.driver ? MARKED : PROBLEM;
}
