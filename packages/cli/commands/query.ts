import {
  type AnyLayer,
  type Format,
  listKeys,
  type LoadOptions,
  loadWithSources,
  type SourceLocation,
  type Warning,
} from "@dirobj/directory-to-object";
import { Failure, WRONG_USE } from "../failure.ts";
import { preview } from "../io/preview.ts";
import { type SourceFlags, sourceOptions, sourcesOf } from "../io/sources.ts";
import { onWarning, paint, print, printLines, visible } from "../io/terminal.ts";
import { stringify } from "../io/write_document.ts";

/** The arguments of a load of the part that the last operand names. */
async function partOf(operands: string[], flags: SourceFlags): Promise<[AnyLayer[], LoadOptions]> {
  if (operands.length < 2) throw new Failure("give one directory or more, and then a pointer", WRONG_USE);
  const paths = operands.slice(0, -1);
  return [await sourcesOf(paths, flags), { ...sourceOptions(paths, flags), at: operands.at(-1) }];
}

export async function get(operands: string[], flags: SourceFlags & { format?: Format; raw?: boolean }): Promise<void> {
  const [layers, options] = await partOf(operands, flags);
  // Only what holds a number can say how it was written.
  const holder = await loadWithSources<unknown>(layers, { ...options, keepSpelling: true });
  // A file of comments holds no value.
  const { value } = Object.assign(holder, { value: holder.value ?? null });
  const warn = ({ message, ...warning }: Warning): void =>
    onWarning({ ...warning, message: message.replace("/value", () => options.at!) });
  if (value instanceof Uint8Array) await print(value);
  else if (flags.raw && typeof value === "string") await print(value.endsWith("\n") ? value : `${value}\n`);
  else await print(await stringify(holder, flags.format, { at: "/value", onWarning: warn }));
}

export async function ls(directory: string, pointer: string | undefined, flags: SourceFlags): Promise<void> {
  const [layers, options] = await partOf([directory, pointer ?? ""], flags);
  await printLines((await listKeys(layers, { ...options, keepSpelling: true })).map(visible));
}

function locate({ path, line, column }: SourceLocation): string {
  return paint(visible(line === undefined ? path : `${path}:${line}:${column}`), "cyan");
}

export async function explain(operands: string[], flags: SourceFlags): Promise<void> {
  const { value, sourceOf } = await loadWithSources(...await partOf(operands, flags));
  const source = sourceOf("");
  await printLines([
    `${visible(operands.at(-1)!)} = ${preview(value)}`,
    ...source
      ? [`  from ${locate(source)}`, ...source.overridden.toReversed().map((place) => `  over ${locate(place)}`)]
      : [],
  ]);
}
