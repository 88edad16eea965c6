import { DirobjError, type Format, Loaders } from "@dirobj/directory-to-object";
import { joinDocument, type JoinOptions, splitDocument } from "@dirobj/object-to-directory/document";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { Failure, PROBLEM, WRONG_USE } from "../failure.ts";
import { formatOfDocument } from "../io/formats.ts";
import { interruptibly } from "../io/interrupt.ts";
import { formatOfStream, isStream, readFile } from "../io/read_document.ts";
import { globsOf, kindAt, type LoadFlags, readerFor, type SourceFlags, waitOptions } from "../io/sources.ts";
import { summarize } from "../io/summary.ts";
import { onProgress, onWarning, printLines, tell, tellErrors } from "../io/terminal.ts";
import { unifiedDiff } from "../io/unified_diff.ts";
import { isStandardOutput, writeBytes } from "../io/write_document.ts";
import { type WriteFlags, writeOptions } from "../io/write_flags.ts";

interface SplitFlags extends LoadFlags, WriteFlags {
  from?: Format;
  depth?: number;
  split?: string[];
  extract?: string[];
  force?: boolean;
}

function parseExtract(rule: string): [string, string] {
  const [, glob, extension] = /^(.+)=\.?(\w+)$/s.exec(rule) ?? [];
  if (!glob) throw new Failure(`--extract ${rule}: give a glob and an extension, as in "/nodes/*/func=.js"`, WRONG_USE);
  return [glob, `.${extension}`];
}

export async function split(file: string, directory: string, given: SplitFlags): Promise<void> {
  const flags = given.jsonc
    ? { ...given, as: [...given.as ?? [], ...given.jsonc.map((ending) => `*${ending}=jsonc`)] }
    : given;
  const document = isStream(file) ? (await readFile(file, flags)).bytes : file;
  const named = typeof document === "string"
    ? formatOfDocument(file, flags, flags.from)
    : flags.from ?? formatOfStream(document, flags);
  // Without a flag, a `.json` is what the last split took it for.
  const format = flags.from || flags.as || typeof document !== "string" || !/\.json$/i.test(file) ? named : undefined;
  const { depth, split, force, encoding, yamlVersion } = flags;
  const extract = flags.extract && Object.fromEntries(flags.extract.map(parseExtract));
  const options = {
    ...writeOptions(flags),
    ...waitOptions(flags),
    depth,
    split,
    extract,
    force,
    encoding,
    yamlVersion,
  };
  const report = await interruptibly((signal) =>
    splitDocument(document, directory, { ...options, format, signal, onWarning, onProgress })
  );
  summarize(directory, report, flags.dryRun);
}

interface JoinFlags extends SourceFlags {
  output?: string;
  check?: string;
  watch?: boolean;
}

async function joinOnChange(directory: string, options: JoinOptions, output: string | undefined): Promise<void> {
  if (options.fileSystemReader) throw new Failure("--watch needs a directory on disk", WRONG_USE);
  const { watchDirectory } = await import("@dirobj/directory-to-object/watch");
  // As text, since a change to a comment is a change too.
  const loaders = [Loaders.textFile({ extension: "" })];
  const watched = { ...options, loaders, exactText: true, encoding: "latin1", onWarning() {} };
  for await (const _ of watchDirectory(directory, watched)) {
    try {
      if (!await writeBytes(await joinDocument(directory, options), output)) return;
      tell("joined; watching for changes");
    } catch (problem) {
      if (!(problem instanceof DirobjError)) throw problem;
      tellErrors(problem.errors);
    }
  }
}

export async function join(directory: string, flags: JoinFlags): Promise<number | void> {
  const { output, check } = flags;
  const file = check ?? output;
  const own = isStandardOutput(file) ? [] : globsOf(file, [directory]);
  const options: JoinOptions = {
    ...waitOptions(flags),
    fileSystemReader: await readerFor(directory, flags),
    ignore: flags.ignore,
    includeSymlinks: flags.followLinks,
    onWarning,
    onProgress,
  };
  if (own.length > 0) await checkIsNoPart(file!, directory, own, options);
  options.ignore = [...flags.ignore ?? [], ...own];
  if (flags.watch) return await joinOnChange(directory, options, output);
  const bytes = await joinDocument(directory, options);
  if (check === undefined) {
    await writeBytes(bytes, output);
    const plain = own.length > 0 && await joinDocument(directory, { ...options, ignore: flags.ignore, onWarning() {} });
    if (plain && !Buffer.from(plain).equals(bytes)) {
      tell(
        `${output}: is inside ${directory}, and so a part of it now; list it under "ignore" in .dirobj.json`,
        "warning",
      );
    }
    return;
  }
  const before = readFileSync(check);
  if (before.equals(bytes)) return tell(`${check}: is up to date`);
  await printLines(unifiedDiff({ path: check, before, after: bytes }, "latin1"));
  tell(`${check}: is not what ${directory} joins to; run "dirobj join" or "dirobj split", by which of them is right`);
  return PROBLEM;
}

/** A file in the directory is the document only if the tree is the same without it, or if it is the join of the rest. */
async function checkIsNoPart(file: string, directory: string, own: string[], options: JoinOptions): Promise<void> {
  if (kindAt(file) !== "file") return;
  const quiet = { ...options, onWarning() {} };
  const without = Buffer.from(
    await joinDocument(directory, { ...quiet, ignore: [...[options.ignore ?? []].flat(), ...own] }),
  );
  if (without.equals(readFileSync(file)) || without.equals(await joinDocument(directory, quiet))) return;
  throw new Failure(`${file}: is a part of ${directory}; write elsewhere, or list it under "ignore" in .dirobj.json`);
}
