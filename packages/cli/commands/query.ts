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
import { isJsonPath } from "../io/selectors.ts";
import { type SourceFlags, sourceOptions, sourcesOf } from "../io/sources.ts";
import { onWarning, paint, print, printLines, tell, visible } from "../io/terminal.ts";
import { stringify } from "../io/write_document.ts";

interface GetFlags extends SourceFlags {
  format?: Format;
  raw?: boolean;
  pointers?: boolean;
}

/** The arguments for loading the value that the last operand selects. For a JSONPath, the whole tree is loaded. */
async function loadArgumentsOf(operands: string[], flags: SourceFlags): Promise<[AnyLayer[], LoadOptions]> {
  if (operands.length < 2) throw new Failure("give one directory or more, and then a pointer or a JSONPath", WRONG_USE);
  const [paths, selector] = [operands.slice(0, -1), operands.at(-1)!];
  return [await sourcesOf(paths, flags), { ...sourceOptions(paths, flags), at: isJsonPath(selector) ? "" : selector }];
}

const importQuery = () => import("@dirobj/object-to-directory/query");

function warnIfEmpty<T>(matches: T[], path: string): T[] {
  if (matches.length === 0) tell(`${path}: matches nothing`, "warning");
  return matches;
}

/** Prints `holder.value`. It takes the holder because a number's original digits are recorded on its container. */
async function printValue(holder: { value: unknown }, pointer: string, flags: GetFlags, indent?: 0): Promise<void> {
  const { value } = holder;
  const warn = ({ message, ...warning }: Warning): void =>
    onWarning({ ...warning, message: message.replace("/value", () => pointer) });
  if (value instanceof Uint8Array) await print(value);
  else if (flags.raw && typeof value === "string") await print(value.endsWith("\n") ? value : `${value}\n`);
  else await print(await stringify(holder, flags.format, { at: "/value", indent, onWarning: warn }));
}

async function printMatches(root: unknown, path: string, flags: GetFlags): Promise<void> {
  const { selectMatches, selectValues } = await importQuery();
  if (!flags.raw) {
    const found = warnIfEmpty((flags.pointers ? selectMatches : selectValues)(root, path), path);
    return void await print(await stringify(found, flags.format));
  }
  for (const match of warnIfEmpty(selectMatches(root, path), path)) {
    if (flags.pointers) await print(`${visible(match.pointer)}\t`);
    await printValue(match, match.pointer, flags, flags.format ? undefined : 0);
  }
}

export async function get(operands: string[], flags: GetFlags): Promise<void> {
  const [[layers, options], selector] = [await loadArgumentsOf(operands, flags), operands.at(-1)!];
  if (flags.pointers && !isJsonPath(selector)) throw new Failure("--pointers needs a JSONPath", WRONG_USE);
  const holder = await loadWithSources<unknown>(layers, { ...options, keepSpelling: true });
  // A file of comments holds no value.
  const { value } = Object.assign(holder, { value: holder.value ?? null });
  await (isJsonPath(selector) ? printMatches(value, selector, flags) : printValue(holder, selector, flags));
}

export async function ls(directory: string, pointer: string | undefined, flags: SourceFlags): Promise<void> {
  if (pointer && isJsonPath(pointer)) throw new Failure(`${pointer}: "ls" takes a JSON Pointer; try "get"`, WRONG_USE);
  const [layers, options] = await loadArgumentsOf([directory, pointer ?? ""], flags);
  await printLines((await listKeys(layers, { ...options, keepSpelling: true })).map(visible));
}

function locate({ path, line, column }: SourceLocation): string {
  return paint(visible(line === undefined ? path : `${path}:${line}:${column}`), "cyan");
}

export async function explain(operands: string[], flags: SourceFlags): Promise<void> {
  const { value, sourceOf } = await loadWithSources(...await loadArgumentsOf(operands, flags));
  const selector = operands.at(-1)!;
  const matches = isJsonPath(selector)
    ? warnIfEmpty((await importQuery()).selectMatches(value, selector), selector)
    : [{ pointer: selector, value }];
  await printLines(matches.flatMap(({ pointer, value }) => {
    const source = sourceOf(isJsonPath(selector) ? pointer : "");
    return [
      `${visible(pointer)} = ${preview(value)}`,
      ...source
        ? [`  from ${locate(source)}`, ...source.overridden.toReversed().map((place) => `  over ${locate(place)}`)]
        : [],
    ];
  }));
}
