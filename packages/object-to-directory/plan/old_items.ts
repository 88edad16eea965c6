// Reads the items of an array directory, so that a store can give each record the entry that it had.
import {
  atDepth,
  decode,
  DEFAULT_LIMITS,
  hasExtension,
  isIndexKey,
  joinPath,
  openDocument,
  setOwn,
  sliceIsOver,
  sortInSlices,
  type Steps,
  textToLines,
  textToString,
  toLineFeeds,
} from "@dirobj/directory-to-object/internal";
import { chooseIdentity, nameOf } from "../values/identity.ts";
import { matchItems } from "../values/match_items.ts";
import { ANY_FILE, applyToJson, Normalizer } from "../values/normalize.ts";
import type { DirectoryPlan } from "./directory_plan.ts";
import type { FormatsByExtension } from "./handler.ts";
import { stemOfNew } from "./names.ts";
import { inLoadOrder, type OldDirectory, type OldEntry, scanDirectory, type Scanner } from "./old_directory.ts";

interface OldItem {
  readonly stem: string;
  /** `undefined` if this store cannot read it. */
  readonly value: unknown;
}

function inOrder(old: OldDirectory): Steps<OldEntry[]> {
  const items = old.entries.filter((entry) => entry.isOwned && !(entry.notes?.gone && entry.type === "directory"));
  return sortInSlices(items, inLoadOrder);
}

/** Reads an old entry's value. This is simpler than a load, but exact enough to tell records apart. */
export function* valueOf(
  entry: OldEntry,
  directory: string,
  formats: FormatsByExtension,
  scanner: Scanner,
): Steps<unknown> {
  const path = joinPath(directory, entry.name);
  if (sliceIsOver()) yield 0;
  if (entry.type === "directory") {
    const old = yield* scanDirectory(path, scanner);
    const members = {};
    for (const inner of yield* inOrder(old)) {
      const value = yield* atDepth(path.split("/").length, valueOf(inner, path, formats, scanner));
      if (!inner.notes?.spread) setOwn(members, inner.key, value);
      else for (const [key, member] of Object.entries(value ?? {})) setOwn(members, key, member);
    }
    return old.manifest?.isArray ? Object.values(members) : members;
  }
  try {
    const bytes = entry.type === "file" ? scanner.oldTree.read(path, DEFAULT_LIMITS.fileBytes) : undefined;
    if (!bytes || entry.notes?.bytes !== undefined) return bytes && new Uint8Array(bytes);
    const { text } = decode(bytes, path);
    if (entry.notes?.lines) return textToLines(text, entry.notes);
    const format = formats.get(entry.name.slice(entry.stem.length).toLowerCase());
    if (format === "text" || hasExtension(entry.name, ".txt")) return textToString(text, entry.notes?.text);
    return format && openDocument(format, "").parse(toLineFeeds(text));
  } catch {
    // A file that cannot be read may still be overwritten.
    return undefined;
  }
}

/** The old items of an array directory, in the order in which they load. */
export function* readOldItems(
  old: OldDirectory,
  path: string,
  formats: FormatsByExtension,
  scanner: Scanner,
): Steps<OldItem[]> {
  const items = new Map<string, OldItem>();
  for (const entry of old.manifest?.isArray ? yield* inOrder(old) : []) {
    items.set(entry.stem, { stem: entry.stem, value: yield* valueOf(entry, path, formats, scanner) });
  }
  return [...items.values()];
}

/** How an item is named: by the stem of its old entry, or else by a label. With neither, it is named by its index. */
export interface ItemName {
  readonly oldStem?: string | undefined;
  readonly label?: string | undefined;
}

/** The item as plain data. `undefined` if it cannot be stored, which the planner reports later. */
function asData(item: unknown, key: string): unknown {
  try {
    return new Normalizer({ path: "" }, ANY_FILE).normalize(applyToJson(item, key));
  } catch {
    return undefined;
  }
}

export function* nameItems(
  array: readonly unknown[],
  field: string | undefined,
  { old, path, naming }: DirectoryPlan,
  formats: FormatsByExtension,
  scanner: Scanner,
): Steps<ItemName[] | undefined> {
  const items = yield* readOldItems(old, path, formats, scanner);
  if (items.length === 0 && field === undefined) return undefined;
  const before = items.map(({ value }) => value);
  const after = Object.keys(array).filter(isIndexKey).map((key) => asData(array[Number(key)], key));
  const identify = chooseIdentity(before.filter((value) => value !== undefined), after, field);
  const unread = new Set(items.filter(({ value }) => value === undefined).map(({ stem }) => stem));
  const matches = matchItems(before, after, { identify });
  for (const index of matches) unread.delete(items[index ?? -1]?.stem ?? "");
  return matches.map((index, at) => {
    if (index !== undefined) return { oldStem: items[index]!.stem };
    const label = nameOf(after[at], identify, field !== undefined);
    // An old entry that cannot be read is matched by its name alone.
    const stem = label === undefined ? "" : stemOfNew({ key: "", label }, label, naming);
    return unread.delete(stem) ? { oldStem: stem } : { label };
  });
}
