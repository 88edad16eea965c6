// From a container to the slots of its members, each matched with what the destination holds for it.
import {
  compareNatural,
  type PlainObject,
  sliceIsOver,
  sortInSlices,
  type Steps,
} from "@dirobj/directory-to-object/internal";
import { valueError } from "../handlers/normalize.ts";
import type { DirectoryForm, Form } from "./handler.ts";
import { byteLength, type Naming, prefixOf, usualStem } from "./name_book.ts";
import type { OldDirectory, OldEntry } from "./old_directory.ts";
import { Slot } from "./slot.ts";

export interface Member {
  readonly slot: Slot;
  /** In an array, its index. */
  readonly index: number;
  /** `undefined` until chosen, and if no handler takes it. */
  form: Form | undefined;
  /** The old entry that it is written over. */
  reused: OldEntry | undefined;
}

function labelOf(item: unknown, index: number, keyProperty: string | undefined, array: Slot): string {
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

/** The stems of an array directory's items, in the order in which they load. */
function* itemStems(old: OldDirectory): Steps<string[]> {
  const items = old.entries.filter((entry) => entry.isOwned && !(entry.notes?.gone && entry.type === "directory"));
  const position = (entry: OldEntry): number => entry.notes?.position ?? Number.MAX_SAFE_INTEGER;
  const sorted = yield* sortInSlices(items, (a, b) => position(a) - position(b) || compareNatural(a.stem, b.stem));
  return [...new Set(sorted.map((entry) => entry.stem))];
}

/** The one member of a directory that keeps its whole value in one file, if this is such a directory. */
export function spreadMember(directory: Slot, form: DirectoryForm, old: OldDirectory): Member | undefined {
  const entries = old.entries.filter((entry) => entry.isOwned);
  const file = entries.find((entry) => entry.notes?.spread);
  if (!form.spread || (!file && (entries.length > 0 || !form.spread.isWanted()))) return undefined;
  const slot = Slot.spread(directory, file?.key ?? "values");
  slot.stem = file?.stem ?? slot.key;
  slot.kin = file ? [file] : [];
  return form.spread.handler.accepts(slot) ? { slot, index: 0, form: undefined, reused: undefined } : undefined;
}

export function* listMembers(directory: Slot, form: DirectoryForm, old: OldDirectory, naming: Naming): Steps<Member[]> {
  const container = directory.value as PlainObject;
  const isArray = Array.isArray(container);
  const groups = yield* groupEntries(old, isArray || naming.encode !== undefined, naming.encode !== undefined);
  const oldStems = isArray && form.keepsItemNames && old.manifest?.isArray ? yield* itemStems(old) : [];
  const timesUsed = new Map(oldStems.map((stem) => [stem, 1]));
  const room = directory.room - (directory.parent ? byteLength(directory.stem) + 1 : 0);
  const members: Member[] = [];
  if (sliceIsOver()) yield 0;
  for (const key of Object.keys(container)) {
    const value = container[key];
    const index = isArray ? Number(key) : 0;
    if ((value === undefined && !isArray) || !Number.isInteger(index)) continue;
    const label = isArray ? labelOf(value, index, form.keyProperty, directory) : key;
    if (value === undefined) {
      throw valueError(directory.path, [key], "an array cannot hold undefined; use null, or delete the item");
    }
    const slot = new Slot(directory, label, value, directory.level + 1, room);
    slot.stem = oldStems[members.length] ?? usualStem(label, naming);
    if (isArray && members.length >= oldStems.length) {
      const times = (timesUsed.get(slot.stem) ?? 0) + 1;
      timesUsed.set(slot.stem, times);
      if (times > 1) slot.stem += `~${times}`;
    }
    const identity = isArray || naming.encode ? slot.stem : key;
    const kin = groups.get(identity);
    if (kin) {
      groups.delete(identity);
      slot.kin = kin;
      slot.stem = kin[0]!.stem;
    }
    if (members.push({ slot, index, form: undefined, reused: undefined }) % 64 === 0 && sliceIsOver()) yield 0;
  }
  if (isArray) matchNumbered(members, groups, naming);
  directory.size = members.length;
  return members;
}

/** An item whose label was taken has a numbered name, under which it is found again. */
function matchNumbered(members: readonly Member[], unmatched: Map<string, OldEntry[]>, naming: Naming): void {
  const byPrefix = new Map<string, OldEntry[][]>();
  for (const stem of [...unmatched.keys()].filter((stem) => /~\d+$/.test(stem)).sort(compareNatural)) {
    const prefix = stem.slice(0, stem.lastIndexOf("~"));
    byPrefix.get(prefix)?.push(unmatched.get(stem)!) ?? byPrefix.set(prefix, [unmatched.get(stem)!]);
  }
  for (const { slot } of byPrefix.size > 0 ? members : []) {
    const kin = slot.kin.length === 0 ? byPrefix.get(prefixOf(slot.key, naming.portable))?.shift() : undefined;
    if (kin) [slot.kin, slot.stem] = [kin, kin[0]!.stem];
  }
}

/** The files that custom handlers wrote under their bare URLs, such as `README.md`, which seem to have other keys. */
export function ownOutputs(members: readonly Member[], old: OldDirectory): [Slot, OldEntry][] {
  const seekers = members.filter(({ form, slot }) => form?.kind === "custom" && slot.kin.length === 0);
  if (seekers.length === 0) return [];
  const claimed = new Set(members.flatMap(({ slot }) => slot.kin));
  const free = new Map(old.entries.filter((entry) => !claimed.has(entry)).map((entry) => [entry.name, entry]));
  return seekers.flatMap(({ slot }) => free.has(slot.stem) ? [[slot, free.get(slot.stem)!] as [Slot, OldEntry]] : []);
}
