import {
  type Format,
  loadObjectFromDirectory,
  loadWithSources,
  type SourceLocation,
} from "@dirobj/directory-to-object";
import { parsePointer } from "@dirobj/directory-to-object/utility";
import { Failure, WRONG_USE } from "../failure.ts";
import { preview } from "../io/preview.ts";
import { type SourceFlags, sourceOptions, sourcesOf } from "../io/sources.ts";
import { paint, print, printLines, visible } from "../io/terminal.ts";
import { stringify } from "../io/write_document.ts";
import { Skipped, valueAt } from "../pointers.ts";

export async function get(
  directory: string,
  pointer: string,
  flags: SourceFlags & { format?: Format; raw?: boolean },
): Promise<void> {
  const keys = parsePointer(pointer);
  const skipped = new Skipped([directory]);
  const options = { ...sourceOptions([directory], flags), onSkip: skipped.onSkip, keepSpelling: true };
  const root = await loadObjectFromDirectory(await sourcesOf([directory], flags), options);
  const value = valueAt(root, keys, pointer, skipped);
  if (value instanceof Uint8Array) await print(value);
  else if (flags.raw && typeof value === "string") await print(value.endsWith("\n") ? value : `${value}\n`);
  else await print(await stringify(root, flags.format, { at: pointer }));
}

function locate({ path, line, column }: SourceLocation): string {
  return paint(visible(line === undefined ? path : `${path}:${line}:${column}`), "cyan");
}

export async function explain(operands: string[], flags: SourceFlags): Promise<void> {
  if (operands.length < 2) throw new Failure("explain needs one directory or more, and then a pointer", WRONG_USE);
  const pointer = operands.at(-1)!;
  const keys = parsePointer(pointer);
  const layers = await sourcesOf(operands.slice(0, -1), flags);
  const skipped = new Skipped([...operands.slice(0, -1), ...flags.optional ?? []]);
  const { value, sourceOf } = await loadWithSources(layers, {
    ...sourceOptions(operands.slice(0, -1), flags),
    onSkip: skipped.onSkip,
  });
  const shown = preview(valueAt(value, keys, pointer, skipped));
  const source = sourceOf(pointer);
  await printLines([
    `${visible(pointer)} = ${shown}`,
    ...source
      ? [`  from ${locate(source)}`, ...source.overridden.toReversed().map((place) => `  over ${locate(place)}`)]
      : [],
  ]);
}
