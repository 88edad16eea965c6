// Reads the parts of an earlier split, so that each member can keep its file or its directory.
import { getOwn, isContainer, joinPath, mark, markLike, type Steps } from "@dirobj/directory-to-object/internal";
import type { FormatsByExtension } from "../plan/handler.ts";
import { inLoadOrder, type OldDirectory, type OldEntry, scanDirectory, type Scanner } from "../plan/old_directory.ts";
import { readOldItems, valueOf } from "../plan/old_items.ts";
import { pairItems } from "../values/pair_items.ts";

/** The stem of the shared file, which holds the members that have no file of their own. */
export const REST = "_";

export interface OldParts {
  readonly directory: OldDirectory;
  readonly rest: OldEntry | undefined;
  /** What `rest` holds, if it can be read. */
  readonly restValue: unknown;
  /** Directories that `.dirobj` does not list and that hold no part, such as a directory of pictures. */
  readonly unrelated: readonly OldEntry[];
  /** The parts other than `rest`, in order. `value` is read only for the items of an array. */
  readonly parts: readonly OldPart[];
}

export interface OldPart {
  readonly entry: OldEntry;
  readonly value: unknown;
  readonly inner: OldParts | undefined;
}

export function* readOldParts(path: string, formats: FormatsByExtension, scanner: Scanner): Steps<OldParts> {
  const directory = yield* scanDirectory(path, scanner);
  const values = new Map(
    (yield* readOldItems(directory, path, formats, scanner)).map(({ stem, value }) => [stem, value]),
  );
  const owned = directory.entries.filter(({ isOwned }) => isOwned).sort(inLoadOrder);
  const spreads = owned.filter(({ notes }) => notes?.spread);
  const rest = spreads.find(({ type, stem }) => type === "file" && (stem === REST || spreads.length === 1));
  const [parts, unrelated]: [OldPart[], OldEntry[]] = [[], []];
  for (const entry of owned.filter((entry) => entry !== rest)) {
    const inner = entry.type === "directory"
      ? yield* readOldParts(joinPath(path, entry.name), formats, scanner)
      : undefined;
    const value = entry.notes?.spread ? getOwn(values.get(entry.stem), "0") : values.get(entry.stem);
    if (!entry.notes && inner && !inner.directory.manifest && inner.parts.length === 0) unrelated.push(entry);
    else parts.push({ entry, value, inner });
  }
  const restValue = rest && (values.get(rest.stem) ?? (yield* valueOf(rest, path, formats, scanner)));
  return { directory, rest, restValue, unrelated, parts };
}

/** The old document's top level: an object with its keys, or an array with its items. */
export function outlineOf({ directory: { manifest }, restValue, parts }: OldParts): object {
  const together = isContainer(restValue) ? restValue : {};
  if (!manifest?.isArray) return { ...together, ...Object.fromEntries(parts.map(({ entry }) => [entry.key, null])) };
  const items = [...Object.values(together), ...parts.flatMap(({ value }) => value === undefined ? [] : [value])];
  return manifest.layout?.stream ? mark(items) : markLike(together, items);
}

export const IN_REST = "in the shared file";

/** Returns a function that finds the old part for a key or an index of `value`. */
export function matchParts(
  old: OldParts | undefined,
  value: object,
  field: string | undefined,
): (key: string) => OldPart | typeof IN_REST | undefined {
  if (!old || Array.isArray(value) !== (old.directory.manifest?.isArray ?? false)) return () => undefined;
  const { parts, restValue } = old;
  if (!Array.isArray(value)) {
    const byKey = new Map(parts.map((part) => [part.entry.key, part]));
    return (key) => byKey.get(key) ?? (getOwn(restValue, key) === undefined ? undefined : IN_REST);
  }
  const firstItems = Object.values(restValue ?? []);
  if (parts.length === 0) return () => firstItems.length > 0 ? IN_REST : undefined;
  const { matches } = pairItems([...firstItems, ...parts.map((part) => part.value)], value, field);
  return (key) => {
    const index = matches[Number(key)];
    return index === undefined ? undefined : parts[index - firstItems.length] ?? IN_REST;
  };
}

/** The files in the split that are not parts. A split leaves them alone. */
export function* foreignFiles(old: OldParts | undefined, path = ""): Generator<string> {
  for (const { name, isOwned, isIgnored } of old?.directory.entries ?? []) {
    if (!isOwned && !isIgnored) yield joinPath(path, name);
  }
  for (const { entry, inner } of old?.parts ?? []) yield* foreignFiles(inner, joinPath(path, entry.name));
}
