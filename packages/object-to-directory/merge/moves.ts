// Finds the containers that one side has renamed or moved, so that the other side's changes to them move along.
import {
  contentKey,
  copyValue,
  getOwn,
  isContainer,
  type PlainObject,
  setOwn,
} from "@dirobj/directory-to-object/internal";
import { TELLING_LENGTH, uniqueIndexes } from "../values/pair_items.ts";
import { BASE, opposite, OURS, type Side, THEIRS, type Version } from "./sides.ts";
import { keysIn, type Strand } from "./strands.ts";
import type { ValueMerge } from "./values.ts";

export interface SideMove {
  readonly mover: Side;
  readonly from: Strand;
  readonly to: Strand;
}

/** Whether the new key follows the same sibling as the removed key did, which suggests a rename. */
function isInPlaceOf(to: Strand, from: Strand, mover: Side): boolean {
  const keyBefore = ({ parent, keys }: Strand, version: Version): string | undefined =>
    Object.keys(parent!.values[version] as object).find((_, at, all) => all[at + 1] === keys[version]);
  return to.parent === from.parent && keyBefore(to, mover) === keyBefore(from, BASE);
}

/**
 * Finds only the moves of members that the other side has changed, removed or moved too. Other moves merge as they are.
 */
export function findMoves({ added, removed }: ValueMerge): SideMove[] {
  const touched = removed.filter(({ isContested, keys }) => isContested || (keys[OURS] ?? keys[THEIRS]) === undefined);
  return ([OURS, THEIRS] as const).flatMap((mover) => {
    if (touched.length === 0) return [];
    const arrivals = added.filter(({ owner, parent }) =>
      owner === mover && (!parent?.parent || parent.keys[BASE] !== undefined)
    );
    const news = uniqueIndexes(arrivals.map(({ values }) => contentKey(values[mover])));
    const olds = uniqueIndexes(
      removed.filter(({ keys }) => keys[mover] === undefined).map(({ values }) => contentKey(values[BASE])),
    );
    return touched.filter(({ keys }) => keys[mover] === undefined).flatMap((from) => {
      const content = contentKey(from.values[BASE]);
      const to = olds.get(content) === undefined ? undefined : arrivals[news.get(content) ?? -1];
      const isTelling = isContainer(from.values[BASE]) && content.length >= TELLING_LENGTH;
      return to && (isTelling || isInPlaceOf(to, from, mover)) ? { mover, from, to } : [];
    });
  });
}

/** A copy of one version's value with the moves applied, and the path of each moved member in that copy. */
export function withMoves(
  value: unknown,
  version: Version,
  moves: readonly SideMove[],
): { value: unknown; places: string[][] } {
  const root = copyValue(value);
  const reach = (strand: Strand): PlainObject => keysIn(strand, version).reduce(getOwn, root) as PlainObject;
  const steps = moves.map(({ from, to, mover }) => ({
    from,
    to,
    mover,
    moved: reach(from),
    source: reach(from.parent!),
    target: reach(to.parent!),
  }));
  for (const { from, to, mover, moved, source, target } of steps) {
    if (Array.isArray(source)) source.splice(source.indexOf(moved), 1);
    else delete source[from.keys[version]!];
    const order = Object.keys(to.parent!.values[mover] as object);
    const index = order.indexOf(to.keys[mover]!);
    if (Array.isArray(target)) target.splice(index, 0, moved);
    else {
      const entries = Object.entries(target);
      const before = order.slice(0, index).findLast((key) => Object.hasOwn(target, key));
      entries.splice(entries.findIndex(([key]) => key === before) + 1, 0, [to.keys[mover]!, moved]);
      for (const [key, member] of entries) delete target[key], setOwn(target, key, member);
    }
  }
  const places = new Map<unknown, string[]>(steps.map(({ moved }) => [moved, []]));
  (function find(each: unknown, keys: string[]): void {
    if (places.has(each)) places.set(each, keys);
    else if (isContainer(each)) { for (const [key, member] of Object.entries(each)) find(member, [...keys, key]); }
  })(root, []);
  return { value: root, places: [...places.values()] };
}

/**
 * Whether a move can be applied to the other side, which must still have the member. Only containers are followed,
 * since two scalars may be equal by chance.
 */
export const canFollow = ({ from, mover }: SideMove): boolean =>
  isContainer(from.values[BASE]) && isContainer(from.values[opposite(mover)]);
