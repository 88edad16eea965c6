// What an earlier split has left, so that each member keeps its file, and a directory stays one.
import { joinPath, type Steps } from "@dirobj/directory-to-object/internal";
import type { FormatsByExtension } from "../plan/handler.ts";
import { inLoadOrder, type OldDirectory, type OldEntry, scanDirectory, type Scanner } from "../plan/old_directory.ts";
import { readOldItems } from "../plan/old_items.ts";
import { chooseIdentity } from "../values/identity.ts";
import { matchItems } from "../values/match_items.ts";

export interface OldParts {
  readonly directory: OldDirectory;
  readonly rest: OldEntry | undefined;
  /** In an array, the items that `rest` has. */
  readonly firstItems: readonly unknown[];
  /** The others, in order. Only the items of an array have their values. */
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
  const rest = owned.find(({ notes, type }) => notes?.spread && type === "file");
  const parts: OldPart[] = [];
  for (const entry of owned.filter((entry) => entry !== rest)) {
    const inner = entry.type === "directory"
      ? yield* readOldParts(joinPath(path, entry.name), formats, scanner)
      : undefined;
    parts.push({ entry, value: values.get(entry.stem), inner });
  }
  return { directory, rest, firstItems: Object.values(values.get(rest?.stem ?? "") ?? []), parts };
}

/** The old part of each key or index. */
export function matchParts(
  old: OldParts | undefined,
  value: object,
  field: string | undefined,
): (key: string) => OldPart | undefined {
  const parts = Array.isArray(value) === (old?.directory.manifest?.isArray ?? false) ? old?.parts ?? [] : [];
  if (!Array.isArray(value) || parts.length === 0) {
    const byKey = new Map(parts.map((part) => [part.entry.key, part]));
    return (key) => byKey.get(key);
  }
  const before = [...old!.firstItems, ...parts.map((part) => part.value)];
  const identify = chooseIdentity(before.filter((item) => item !== undefined), value, field);
  const matches = matchItems(before, value, { identify, followsRenames: true });
  return (key) => parts[(matches[Number(key)] ?? -1) - old!.firstItems.length];
}
