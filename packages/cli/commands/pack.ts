import { DirobjError, type Layer, loadObjectFromDirectory, type LoadOptions } from "@dirobj/directory-to-object";
import { Failure, WRONG_USE } from "../failure.ts";
import { type FormatName, formatOfFile } from "../io/format_names.ts";
import { readDocument } from "../io/read_document.ts";
import { globsOf, kindAt, layersOf, loadOptions, type SourceFlags } from "../io/sources.ts";
import { tell, tellErrors } from "../io/terminal.ts";
import { isStandardOutput, stringify, writeOutput } from "../io/write_document.ts";
import { hasMember, isContainer } from "../pointers.ts";

interface PackFlags extends SourceFlags {
  output?: string;
  format?: FormatName;
  watch?: boolean;
}

/** The output's place may hold an earlier pack. Any other file there is one of the sources, and must not be lost. */
async function checkIsEarlierPack(output: string, value: unknown, format: FormatName): Promise<void> {
  if (kindAt(output) !== "file") return;
  const { value: old } = await readDocument(output, { from: format });
  const keys = isContainer(old) ? Object.keys(old) : [""];
  if (keys.filter((key) => hasMember(value, key)).length * 2 >= keys.length) return;
  throw new Failure(`${output}: is inside the directory and is no earlier pack of it; remove it, or write elsewhere`);
}

async function packOnChange(
  layers: Layer[],
  options: LoadOptions,
  write: (value: unknown) => Promise<boolean>,
): Promise<void> {
  if (layers.some((layer) => layer.fileSystemReader)) throw new Failure("--watch needs directories on disk", WRONG_USE);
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
  const format = flags.format ?? formatOfFile(output ?? "") ?? "json";
  if (!flags.format && !formatOfFile(output ?? "") && /[^/.]\.\w+$/.test(output ?? "")) {
    throw new Failure(`${output}: its extension names no format that dirobj writes; pass --format`, WRONG_USE);
  }
  const layers = await layersOf(directories, flags);
  const ownGlobs = isStandardOutput(output) ? [] : globsOf(output, directories);
  const skipped = new Set<string>();
  const options: LoadOptions = {
    ...loadOptions(flags, ownGlobs),
    onSkip(path) {
      if (!skipped.has(path)) tell(`skipped ${path}: no format has this extension`);
      skipped.add(path);
    },
  };
  let mustCheck = ownGlobs.length > 0;
  async function write(value: unknown): Promise<boolean> {
    if (mustCheck) await checkIsEarlierPack(output!, value, format);
    mustCheck = false;
    return await writeOutput(await stringify(value, format), output);
  }
  if (flags.watch) await packOnChange(layers, options, write);
  else await write(await loadObjectFromDirectory(layers, options));
}
