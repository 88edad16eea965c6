// Follows each member of a container through the three versions.
import { contentKey, isPlainObject, sameData, sameValue } from "@dirobj/directory-to-object/internal";
import type { Identify } from "../values/identity.ts";
import { type Pairing, pairItems } from "../values/pair_items.ts";
import { BASE, opposite, OURS, type Side, THEIRS, type Three, three, type Version } from "./sides.ts";

/** One member, in each version that has it. */
export interface Strand {
  readonly parent?: Strand | undefined;
  /** The member's key in each version. `undefined` where a version lacks the member. */
  readonly keys: (string | undefined)[];
  readonly values: unknown[];
  /** Set if the result has the value of this one side. */
  owner?: Side;
  isContested?: boolean;
  /** For a string that was merged by its source lines, the merged source text. */
  text?: string;
}

export function keysIn({ parent, keys }: Strand, version: Version): string[] {
  return parent ? [...keysIn(parent, version), keys[version]!] : [];
}

/** The members of each version, in that version's order. `undefined` if the items of a list cannot be matched up. */
export function follow(
  parent: Strand,
  field: string | undefined,
  identify: Identify | undefined,
): Three<Strand[]> | undefined {
  const containers = parent.values as unknown[][];
  const newStrand = (): Strand => ({ parent, keys: [], values: [undefined, undefined, undefined] });
  const isList = Array.isArray(containers[BASE]);
  // Lists of numbers with one length, such as a size or a colour, are matched by index.
  const isTuple = isList &&
    containers.every((items) =>
      items.length === containers[BASE]!.length && items.every((item) => typeof item === "number")
    );
  const pairings = three((at): Pairing =>
    !isList
      ? { matches: [] }
      : at === BASE || isTuple
      ? { matches: [...containers[at]!.keys()] }
      : pairItems(containers[BASE]!, containers[at]!, field)
  );
  if (
    ([OURS, THEIRS] as const).some((side) =>
      pairings[side].isDoubtful && !sameValue(containers[BASE], containers[opposite(side)])
    )
  ) return undefined;

  const olds = Array.from(isList ? containers[BASE]! : [], newStrand);
  const named = new Map<string | undefined, Strand>();
  return three((version) =>
    Object.entries(containers[version]!).map(([key, value], index) => {
      const old = olds[pairings[version].matches[index] ?? -1];
      const name = old ? undefined : isList ? identify?.(value) : key;
      const twin = named.get(name);
      const strand = old ?? (twin && twin.keys[version] === undefined ? twin : newStrand());
      if (name !== undefined) named.set(name, strand);
      [strand.keys[version], strand.values[version]] = [key, value];
      return strand;
    })
  );
}

/**
 * Whether `after` is a different record, and not an edit of `before`. It is different if it has lost a key and kept no
 * value, or if it has a new name and too little else is the same.
 */
function isReplaced(before: unknown, after: unknown, nameOf: Identify | undefined, isIdentified: boolean): boolean {
  if (!isPlainObject(before) || !isPlainObject(after)) return false;
  const keys = Object.keys(before);
  const changed = keys.filter((key) => !sameValue(before[key], after[key]));
  const isRenamed = nameOf?.(before) !== undefined && nameOf(before) !== nameOf(after);
  if (isRenamed && (isIdentified ? contentKey(before).length - nameOf(before)!.length < 32 : changed.length > 1)) {
    return true;
  }
  return changed.length === keys.length && keys.some((key) => !Object.hasOwn(after, key));
}

/** Whether one side has put another record in an item's place, and the other side has changed the old one. */
export function isOvertaken({ values }: Strand, nameOf: Identify | undefined, isIdentified: boolean): boolean {
  return ([OURS, THEIRS] as const).some((side) => {
    const other = values[opposite(side)];
    return other !== undefined && !sameData(values[BASE], other) && !sameData(values[side], other) &&
      isReplaced(values[BASE], values[side], nameOf, isIdentified);
  });
}
