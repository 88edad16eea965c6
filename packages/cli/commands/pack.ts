import {
  type AnyLayer,
  DirobjError,
  type Format,
  loadObjectFromDirectory,
  type LoadOptions,
} from "@dirobj/directory-to-object";
import { jsonFormat } from "@dirobj/directory-to-object/json";
import { readFileSync, realpathSync } from "node:fs";
import { Failure, WRONG_USE } from "../failure.ts";
import { formatOfDocument } from "../io/formats.ts";
import { describeSkipped, SKIPPED_HINT, Tally } from "../io/left_out.ts";
import { readDocument } from "../io/read_document.ts";
import { globsOf, kindAt, modeForCopyOf, type SourceFlags, sourceOptions, sourcesOf } from "../io/sources.ts";
import { tell, tellErrors } from "../io/terminal.ts";
import { isStandardOutput, stringify, writeOutput } from "../io/write_document.ts";
import { hasMember, isContainer } from "../containers.ts";

interface PackFlags extends SourceFlags {
  output?: string;
  format?: Format;
  indent?: number | "\t";
  watch?: boolean;
  force?: boolean;
}

const isSameFile = (a: string, b: string): boolean =>
  kindAt(a) === "file" && kindAt(b) === "file" && realpathSync(a) === realpathSync(b);

/** Whether the file looks like an earlier output: it is formatted as `pack` writes, and shares a key with the tree. */
async function isEarlierPack(
  output: string,
  value: unknown,
  format: Format,
  indent: PackFlags["indent"],
): Promise<boolean> {
  try {
    const { value: old } = await readDocument(output, { from: format });
    const keys = isContainer(old) ? Object.keys(old) : undefined;
    const isRelated = keys !== undefined && (keys.length === 0 || keys.some((key) => hasMember(value, key)));
    // git may have changed its line ends.
    const text = readFileSync(output, "utf8").replaceAll("\r\n", "\n");
    return isRelated && text === await stringify(old, format, { indent, onWarning() {} });
  } catch (error) {
    if (error instanceof DirobjError) return false;
    throw error;
  }
}

/** For an output inside the directory. It may replace an earlier pack, but any other file there is source data. */
async function checkMayReplace(
  output: string,
  value: unknown,
  format: Format,
  indent: PackFlags["indent"],
): Promise<void> {
  if (!await isEarlierPack(output, value, format, indent)) {
    throw new Failure(
      `${output}: is inside the directory and is no earlier pack of it; write elsewhere, or pass --force`,
    );
  }
  tell(`${output}: is inside the directory, and is taken for an earlier pack of it`);
}

async function packOnChange(
  layers: AnyLayer[],
  options: LoadOptions,
  write: (value: unknown) => Promise<boolean>,
): Promise<void> {
  const { watchDirectory } = await import("@dirobj/directory-to-object/watch");
  for await (const { value, changed, error } of watchDirectory(layers, options)) {
    try {
      if (error) throw error;
      if (!await write(value)) return;
      tell(
        changed[0]
          ? `packed again: ${changed.slice(0, 5).join(", ")}${changed.length > 5 ? ", …" : ""}`
          : "packed; watching for changes",
      );
    } catch (problem) {
      if (!(problem instanceof DirobjError)) throw problem;
      tellErrors(problem.errors);
    }
  }
}

export async function pack(directories: string[], flags: PackFlags): Promise<void> {
  const { output } = flags;
  const format = flags.format ?? formatOfDocument(output ?? "") ?? jsonFormat;
  if (!flags.format && !formatOfDocument(output ?? "") && /[^/.]\.\w+$/.test(output ?? "")) {
    throw new Failure(`${output}: its extension names no format that dirobj writes; pass --format`, WRONG_USE);
  }
  const layers = await sourcesOf(directories, flags);
  const paths = [...directories, ...flags.optional ?? []];
  const ownGlobs = isStandardOutput(output) ? [] : globsOf(output, paths);
  if (!flags.force && !isStandardOutput(output) && paths.some((path) => isSameFile(path, output))) {
    throw new Failure(`${output}: is one of the files to pack; write elsewhere, or pass --force`);
  }
  const tally = new Tally();
  const options: LoadOptions = {
    ...sourceOptions(paths, flags, ownGlobs),
    keepSpelling: true,
    onSkip: tally.onSkip,
    onProgress: tally.onProgress,
  };
  const told = new Set<string>();
  function tellLeftOut(): void {
    const empty = layers.some((layer) => "file" in layer) ? undefined : tally.whyEmpty(directories);
    const lines = [
      ...describeSkipped(tally.skipped),
      ...empty ? [empty] : tally.skipped.size > 1 ? [SKIPPED_HINT] : [],
    ];
    for (const line of lines) if (told.size < told.add(line).size) tell(line);
  }
  let mustCheck = ownGlobs.length > 0 && !flags.force;
  async function write(value: unknown): Promise<boolean> {
    tellLeftOut();
    const text = await stringify(value ?? null, format, { indent: flags.indent });
    if (mustCheck && kindAt(output!) === "file") await checkMayReplace(output!, value, format, flags.indent);
    mustCheck = false;
    return await writeOutput(text, output, () => modeForCopyOf([...paths, ...tally.loaded]));
  }
  if (flags.watch && !layers.some((layer) => "fileSystemReader" in layer && !layer.fileSystemReader)) {
    throw new Failure("--watch needs a directory on disk", WRONG_USE);
  }
  if (flags.watch) await packOnChange(layers, options, write);
  else await write(await loadObjectFromDirectory(layers, options));
}
