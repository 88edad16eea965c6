import { countBelow, encodePathElement, isContainer } from "@dirobj/directory-to-object/internal";

type ValueTest = (path: string, value: unknown) => boolean;

/** The deepest level at which one of the globs can match. The root is level 1. */
export function deepestLevel(globs: readonly string[]): number {
  return Math.max(...globs.map((glob) => glob.includes("**") ? Infinity : glob.split("/").length));
}

/** Whether the value matches, or any value that is at most `levelsLeft` levels inside it. */
export function holdsMatch(path: string, value: unknown, levelsLeft: number, matches: ValueTest): boolean {
  if (levelsLeft < 0) return false;
  return matches(path, value) ||
    (isContainer(value) &&
      Object.entries(value).some(([key, member]) =>
        holdsMatch(`${path}/${encodePathElement(key)}`, member, levelsLeft - 1, matches)
      ));
}

/** The longest subsequence of the items whose ranks never decrease. */
export function longestInOrder<Item>(items: readonly Item[], rankOf: (item: Item) => number): Item[] {
  const [ranks, ends, previous]: [number[], number[], number[]] = [[], [], []];
  for (const [index, item] of items.entries()) {
    const length = countBelow(ranks, rankOf(item) + 0.5);
    [ranks[length], ends[length], previous[index]] = [rankOf(item), index, ends[length - 1] ?? -1];
  }
  const kept = [];
  for (let index = ends.at(-1) ?? -1; index >= 0; index = previous[index]!) kept.push(items[index]!);
  return kept.reverse();
}
