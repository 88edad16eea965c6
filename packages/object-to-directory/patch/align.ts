// Which item of an old array each item of a new one continues, so that it keeps its comments or its file.
import { isContainer, type PlainObject } from "@dirobj/directory-to-object/internal";
import { diffArrays } from "diff";

/** The search takes time by the square of this. */
const MOST_EDITS = 2000;
const MOST_COMPARISONS = 10_000;

/** For each new item, the index of its old one. */
export type Alignment = (number | undefined)[];

/** The old and the new indexes between two runs that agree. */
interface Gap {
  removed: number[];
  added: number[];
}

function fingerprint(value: unknown): string {
  return JSON.stringify(value, (_, part) => typeof part === "bigint" ? `${part}n` : part);
}

/** Fills in the runs that agree, and returns the rest. */
function findGaps(before: string[], after: string[], sources: Alignment): Gap[] {
  const runs = diffArrays(before, after, { maxEditLength: MOST_EDITS });
  if (!runs) return [{ removed: [...before.keys()], added: [...after.keys()] }];
  const gaps: Gap[] = [{ removed: [], added: [] }];
  let [old, next] = [0, 0];
  for (const { count, added, removed } of runs) {
    for (let step = 0; step < count; step++) {
      if (removed) gaps.at(-1)!.removed.push(old++);
      else if (added) gaps.at(-1)!.added.push(next++);
      else sources[next++] = old++;
    }
    if (!added && !removed) gaps.push({ removed: [], added: [] });
  }
  return gaps;
}

/** The number of members that two items share. */
function likeness(a: unknown, b: unknown): number {
  if (!isContainer(a) || !isContainer(b)) return 0;
  return Object.entries(a).filter(([key, member]) => fingerprint(member) === fingerprint((b as PlainObject)[key]))
    .length;
}

/** Pairs the items that were changed: the most alike first, then the rest of each gap in order. */
function pairChanged(
  gaps: readonly Gap[],
  before: readonly unknown[],
  after: readonly unknown[],
  sources: Alignment,
): void {
  const taken = new Set(sources);
  const removed = gaps.flatMap((gap) => gap.removed.filter((old) => !taken.has(old)).map((old) => ({ old, gap })));
  const added = gaps.flatMap((gap) =>
    gap.added.filter((next) => sources[next] === undefined).map((next) => ({ next, gap }))
  );
  const pairs = removed.length * added.length > MOST_COMPARISONS
    ? []
    : added.flatMap(({ next, gap }) =>
      removed.map(({ old, gap: other }) => ({
        old,
        next,
        score: likeness(before[old], after[next]),
        isNear: gap === other,
      }))
    );
  for (const { old, next, score } of pairs.sort((a, b) => b.score - a.score || Number(b.isNear) - Number(a.isNear))) {
    if (score > 0 && sources[next] === undefined && !taken.has(old)) taken.add(sources[next] = old);
  }
  for (const gap of gaps) {
    const rest = gap.removed.filter((old) => !taken.has(old)).values();
    for (const next of gap.added) sources[next] ??= rest.next().value;
  }
}

export function alignItems(before: readonly unknown[], after: readonly unknown[]): Alignment {
  const [old, next] = [before.map(fingerprint), after.map(fingerprint)];
  // An item set to its neighbour's value looks like a removal and an insertion too.
  const differing = next.filter((print, index) => print !== old[index]).length;
  if (old.length === next.length && differing <= 1) return [...after.keys()];

  const sources: Alignment = Array.from(after, () => undefined);
  const gaps = findGaps(old, next, sources);
  const movable = new Map<string, number[]>();
  for (const index of gaps.flatMap((gap) => gap.removed).reverse()) {
    movable.get(old[index]!)?.push(index) ?? movable.set(old[index]!, [index]);
  }
  for (const index of gaps.flatMap((gap) => gap.added)) sources[index] = movable.get(next[index]!)?.pop();
  pairChanged(gaps, before, after, sources);
  return sources;
}
