// The order of a merged container's members.
import { compareNatural } from "@dirobj/directory-to-object/internal";
import { longestInOrder } from "../values/search.ts";
import { BASE, OURS, type Side, THEIRS, type Three } from "./sides.ts";

interface OrderRules<Item> {
  readonly isList: boolean;
  /**
   * Whether both sides' insertions at one place can be kept without a conflict, because their order does not matter.
   */
  readonly mayUnite: boolean;
  /** The sort key of a member, on one side or else in the result. */
  labelOf(item: Item, side?: Side): string | number | undefined;
  /**
   * A key for an object's content, and `undefined` for any other item. If one side's inserted objects are all among the
   * other side's, they do not conflict. That does not hold for scalars, such as a command's arguments.
   */
  recordOf(item: Item): string | undefined;
  isSame(ours: Item, theirs: Item): boolean;
  /** Called for two conflicting insertions at one place. Returns the one to put into the result. */
  contest(ours: Item[], theirs: Item[]): Item[];
}

type Label = string | number;

const byCode = (a: Label, b: Label): number => a < b ? -1 : Number(a > b);
const COMPARISONS: readonly typeof byCode[] = [
  byCode,
  (a, b) => byCode(String(a).toLowerCase(), String(b).toLowerCase()),
  (a, b) => compareNatural(String(a), String(b)),
];

/** The comparison by which both sides are sorted, if any. A very short list may be sorted by chance, and gets none. */
function sortingOf<Item>(versions: Three<Item[]>, { labelOf, isList }: OrderRules<Item>): typeof byCode | undefined {
  const endsAsBefore = versions.every((items) => items.at(-1) === versions[BASE].at(-1));
  if (versions[BASE].length < (!isList ? 1 : endsAsBefore ? 2 : 3)) return undefined;
  const sides = ([OURS, THEIRS] as const).map((side) => versions[side].map((item) => labelOf(item, side)));
  // A list with many repeated labels, such as a command's arguments, is not a sorted set.
  if (sides.some((labels) => new Set(labels).size < labels.length * 0.8)) return undefined;
  return COMPARISONS.find((compare) =>
    sides.every((labels) =>
      labels.every((label, at) => label !== undefined && (at === 0 || compare(labels[at - 1]!, label) <= 0))
    )
  );
}

/** Groups the items that are not anchors by the anchor before them. Items in `skipped` are left out. */
function runsOf<Item>(
  items: readonly Item[],
  isAnchor: (item: Item) => boolean,
  skipped?: ReadonlySet<Item>,
): Map<Item | undefined, Item[]> {
  const runs = new Map<Item | undefined, Item[]>();
  let anchor: Item | undefined;
  for (const item of items.filter((each) => !skipped?.has(each))) {
    if (isAnchor(item)) anchor = item;
    else runs.get(anchor)?.push(item) ?? runs.set(anchor, [item]);
  }
  return runs;
}

/**
 * All members of the three versions in merged order, including removed ones. `undefined` if the sides have reordered a
 * list in ways that conflict.
 */
export function mergeOrder<Item>(versions: Three<Item[]>, rules: OrderRules<Item>): Item[] | undefined {
  const ranks = versions.map((items) => new Map(items.map((item, rank) => [item, rank])));
  const isOld = (item: Item): boolean => ranks[BASE]!.has(item);
  const shared = versions.map((items) => items.filter((item) => ranks.every((each) => each.has(item))));
  const agree = (a: number, b: number): boolean => shared[a]!.every((item, at) => item === shared[b]![at]);
  if (rules.isList && !agree(BASE, OURS) && !agree(BASE, THEIRS) && !agree(OURS, THEIRS)) return undefined;

  // The side that has reordered gives the order of the old members. Each new member stays after its old predecessor.
  const [lead, other]: [Side, Side] = agree(BASE, OURS) ? [THEIRS, OURS] : [OURS, THEIRS];
  const unmoved = new Set(longestInOrder(shared[lead]!, (item) => ranks[BASE]!.get(item)!));
  const moved = new Set(agree(lead, other) ? [] : shared[lead]!.filter((item) => !unmoved.has(item)));
  const removed = runsOf(versions[BASE], (item) => ranks[lead]!.has(item), moved);
  const spine = [undefined, ...versions[lead].filter(isOld)].flatMap((item) => [item, ...removed.get(item) ?? []]);
  const [ours, theirs] = [OURS, THEIRS].map((side) =>
    runsOf(versions[side]!, isOld, side === other ? moved : undefined)
  );
  for (const [before, run] of rules.isList && moved.size > 0 ? runsOf(versions[other], isOld) : []) {
    const after = versions[other][ranks[other]!.get(run.at(-1)!)! + 1];
    if (ranks[lead]!.get(before!)! > ranks[lead]!.get(after!)!) return undefined;
  }

  const compare = sortingOf(versions, rules);
  function unite(own: Item[], others: Item[]): Item[] {
    if (own.length === 0 || others.length === 0 || rules.mayUnite || compare) return [...own, ...others];
    const [shorter, longer] = own.length > others.length ? [others, own] : [own, others];
    const records = new Set(longer.map(rules.recordOf));
    if (shorter.every((item) => rules.recordOf(item) !== undefined && records.has(rules.recordOf(item)))) return longer;
    const isSame = own.length === others.length && own.every((item, at) => rules.isSame(item, others[at]!));
    return isSame ? own : rules.contest(own, others);
  }
  const all = spine.flatMap((item) => [item, ...unite(ours!.get(item) ?? [], theirs!.get(item) ?? [])]).slice(
    1,
  ) as Item[];
  if (!compare || !all.every((item) => rules.labelOf(item) !== undefined)) return [...new Set(all)];
  const sorted = [...new Set(all)].sort((a, b) => compare(rules.labelOf(a)!, rules.labelOf(b)!));
  return sorted.filter((item, at) =>
    at === 0 || isOld(item) || isOld(sorted[at - 1]!) || !rules.isSame(sorted[at - 1]!, item)
  );
}
