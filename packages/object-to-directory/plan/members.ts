// Lists a container's members as placements, and matches each with its old entries in the destination.
import {
  compareNatural,
  keysAsWritten,
  type PlainObject,
  sliceIsOver,
  type Steps,
} from "@dirobj/directory-to-object/internal";
import { checkEndsInItem, valueError } from "../values/normalize.ts";
import type { DirectoryOutput, Output } from "./handler.ts";
import { byteLength, type Naming, prefixOf, stemOfNew } from "./names.ts";
import type { OldDirectory, OldEntry } from "./old_directory.ts";
import type { ItemName } from "./old_items.ts";
import { Placement } from "./placement.ts";

export interface PlacedMember {
  readonly placement: Placement;
  /** In an array, its index. */
  readonly index: number;
  /** `undefined` until an output is chosen, and also if no handler takes the member. */
  output: Output | undefined;
  /** The old entry that the member overwrites. */
  reused: OldEntry | undefined;
}

function labelOf(item: unknown, index: number, keyProperty: string | undefined, array: Placement): string {
  if (keyProperty === undefined) return String(index);
  const label = typeof item === "object" && item !== null ? (item as PlainObject)[keyProperty] : undefined;
  if (label !== undefined) return String(label);
  throw new TypeError(`${array.path}/${index}: must be an object with the property "${keyProperty}", which names it`);
}

function* groupEntries(old: OldDirectory, byStem: boolean, withIgnored: boolean): Steps<Map<string, OldEntry[]>> {
  const groups = new Map<string, OldEntry[]>();
  let count = 0;
  for (const entry of old.entries) {
    if (++count % 256 === 0 && sliceIsOver()) yield 0;
    if (entry.isIgnored && !withIgnored) continue;
    const identity = byStem ? entry.stem : entry.key;
    groups.get(identity)?.push(entry) ?? groups.set(identity, [entry]);
  }
  return groups;
}

/** If the directory keeps its whole value in one file, such as `values.json`, returns the member for that file. */
export function spreadMember(
  directory: Placement,
  output: DirectoryOutput,
  old: OldDirectory,
): PlacedMember | undefined {
  const entries = old.entries.filter((entry) => entry.isOwned);
  const file = entries.find((entry) => entry.notes?.spread);
  if (!output.spread || (!file && (entries.length > 0 || !output.spread.isWanted()))) return undefined;
  const placement = Placement.spread(directory, file?.key ?? "values");
  placement.stem = file?.stem ?? placement.key;
  placement.oldEntries = file ? [file] : [];
  return output.spread.handler.accepts(placement)
    ? { placement, index: 0, output: undefined, reused: undefined }
    : undefined;
}

export function* listMembers(
  directory: Placement,
  output: DirectoryOutput,
  old: OldDirectory,
  naming: Naming,
  itemNames: readonly ItemName[] | undefined,
): Steps<PlacedMember[]> {
  const container = directory.value as PlainObject;
  const isArray = Array.isArray(container);
  if (isArray && !naming.isLiteral) checkEndsInItem(container, directory.path);
  const groups = yield* groupEntries(old, isArray || naming.encode !== undefined, naming.encode !== undefined);
  const timesUsed = new Map<string, number>();
  const room = directory.room - (directory.parent ? byteLength(directory.stem) + 1 : 0);
  const members: PlacedMember[] = [];
  if (sliceIsOver()) yield 0;
  for (const key of keysAsWritten(container)) {
    const value = container[key];
    const index = isArray ? Number(key) : 0;
    if ((value === undefined && (!isArray || naming.isLiteral)) || !Number.isInteger(index)) continue;
    const label = isArray ? labelOf(value, index, output.keyProperty, directory) : key;
    if (value === undefined) {
      throw valueError(directory.path, [key], "an array cannot hold undefined; use null, or delete the item");
    }
    const placement = new Placement(directory, label, value, directory.level + 1, room);
    const itemName = itemNames?.[members.length];
    placement.stem = itemName?.oldStem ?? stemOfNew(placement, itemName?.label, naming);
    if (isArray && !itemName && !naming.isLiteral) {
      const times = (timesUsed.get(placement.stem) ?? 0) + 1;
      timesUsed.set(placement.stem, times);
      if (times > 1) placement.stem += `~${times}`;
    }
    const identity = isArray || naming.encode ? placement.stem : key;
    const oldEntries = itemName && itemName.oldStem === undefined ? undefined : groups.get(identity);
    if (oldEntries) {
      groups.delete(identity);
      placement.oldEntries = oldEntries;
      placement.stem = oldEntries[0]!.stem;
    }
    if (members.push({ placement, index, output: undefined, reused: undefined }) % 64 === 0 && sliceIsOver()) yield 0;
  }
  if (isArray && !itemNames) matchNumbered(members, groups, naming);
  directory.size = members.length;
  return members;
}

/** Matches items with old entries such as `name~2`, which got a number because their label was taken. */
function matchNumbered(members: readonly PlacedMember[], unmatched: Map<string, OldEntry[]>, naming: Naming): void {
  const byPrefix = new Map<string, OldEntry[][]>();
  for (const stem of [...unmatched.keys()].filter((stem) => /~\d+$/.test(stem)).sort(compareNatural)) {
    const prefix = stem.slice(0, stem.lastIndexOf("~"));
    byPrefix.get(prefix)?.push(unmatched.get(stem)!) ?? byPrefix.set(prefix, [unmatched.get(stem)!]);
  }
  for (const { placement } of byPrefix.size > 0 ? members : []) {
    const oldEntries = placement.oldEntries.length === 0
      ? byPrefix.get(prefixOf(placement.key, naming.portable))?.shift()
      : undefined;
    if (oldEntries) [placement.oldEntries, placement.stem] = [oldEntries, oldEntries[0]!.stem];
  }
}

/**
 * Finds the files that custom handlers wrote without adding an extension. The key `README.md` gives the file
 * `README.md`, which would otherwise look like a leftover of the key `README`.
 */
export function ownOutputs(members: readonly PlacedMember[], old: OldDirectory): [Placement, OldEntry][] {
  const seekers = members.filter(({ output, placement }) =>
    output?.kind === "custom" && placement.oldEntries.length === 0
  );
  if (seekers.length === 0) return [];
  const claimed = new Set(members.flatMap(({ placement }) => placement.oldEntries));
  const free = new Map(old.entries.filter((entry) => !claimed.has(entry)).map((entry) => [entry.name, entry]));
  return seekers.flatMap(({ placement }) =>
    free.has(placement.stem) ? [[placement, free.get(placement.stem)!] as [Placement, OldEntry]] : []
  );
}
