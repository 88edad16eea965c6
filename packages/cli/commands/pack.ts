import { DirobjError, type Layer, loadObjectFromDirectory, type LoadOptions } from "@dirobj/directory-to-object";
import { isAbsolute, relative, sep } from "node:path";
import { Failure, WRONG_USE } from "../failure.ts";
import { type FormatName, formatOfFile } from "../io/format_names.ts";
import { layersOf, loadOptions, type SourceFlags } from "../io/sources.ts";
import { inFlags, tell } from "../io/terminal.ts";
import { isStandardOutput, stringify, writeOutput } from "../io/write_document.ts";

interface PackFlags extends SourceFlags {
  output?: string;
  format?: FormatName;
  watch?: boolean;
}

/** Globs for the output where it lies inside a directory, so that it is not packed into itself. */
function globsOf(output: string | undefined, directories: readonly string[]): string[] {
  if (isStandardOutput(output)) return [];
  const paths = directories.map((directory) => relative(directory, output).replaceAll(sep, "/"));
  return paths.filter((path) => !path.startsWith("../") && !isAbsolute(path)).map((path) =>
    `/${path.replace(/[^\w/.\x80-\uffff-]/g, "\\$&")}`
  );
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
      for (const { message } of problem.errors) tell(inFlags(message), "error");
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
  const skipped = new Set<string>();
  const options: LoadOptions = {
    ...loadOptions(flags),
    ignore: [...flags.ignore ?? [], ...globsOf(output, directories)],
    onSkip(path) {
      if (!skipped.has(path)) tell(`skipped ${path}: no format has this extension`);
      skipped.add(path);
    },
  };
  const write = async (value: unknown): Promise<boolean> => await writeOutput(await stringify(value, format), output);
  if (flags.watch) await packOnChange(layers, options, write);
  else await write(await loadObjectFromDirectory(layers, options));
}
