import { loadObjectFromDirectory, loadWithSources, type SourceLocation } from "@dirobj/directory-to-object";
import { parsePointer } from "@dirobj/directory-to-object/utility";
import { Failure, WRONG_USE } from "../failure.ts";
import type { FormatName } from "../io/format_names.ts";
import { preview } from "../io/preview.ts";
import { layersOf, loadOptions, type SourceFlags } from "../io/sources.ts";
import { paint, print, printLines, visible } from "../io/terminal.ts";
import { stringify } from "../io/write_document.ts";
import { valueAt } from "../pointers.ts";

export async function get(
  directory: string,
  pointer: string,
  flags: SourceFlags & { format?: FormatName; raw?: boolean },
): Promise<void> {
  const keys = parsePointer(pointer);
  const value = valueAt(
    await loadObjectFromDirectory(await layersOf([directory], flags), loadOptions(flags)),
    keys,
    pointer,
  );
  if (value instanceof Uint8Array) await print(value);
  else if (flags.raw && typeof value === "string") await print(value.endsWith("\n") ? value : `${value}\n`);
  else await print(await stringify(value, flags.format ?? "json"));
}

function locate({ path, line, column }: SourceLocation): string {
  return paint(visible(line === undefined ? path : `${path}:${line}:${column}`), "cyan");
}

export async function explain(operands: string[], flags: SourceFlags): Promise<void> {
  if (operands.length < 2) throw new Failure("explain needs one directory or more, and then a pointer", WRONG_USE);
  const pointer = operands.at(-1)!;
  const keys = parsePointer(pointer);
  const { value, sourceOf } = await loadWithSources(await layersOf(operands.slice(0, -1), flags), loadOptions(flags));
  const shown = preview(valueAt(value, keys, pointer));
  const source = sourceOf(pointer);
  await printLines([
    `${visible(pointer)} = ${shown}`,
    ...source
      ? [`  from ${locate(source)}`, ...source.overridden.toReversed().map((place) => `  over ${locate(place)}`)]
      : [],
  ]);
}
