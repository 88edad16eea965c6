// The items of an INI list are whole lines, and other keys or sections may stand between them.
import type { Splice } from "@dirobj/directory-to-object/interfaces";
import { applySplices } from "../../syntax/splice.ts";

/** The lines of an item, with the comments above it and the blank lines after it. */
export interface OldItem {
  readonly start: number;
  readonly end: number;
  /** What makes these lines hold a new value. */
  change(value: unknown): Splice[];
}

/**
 * The items that stay take the places of the old ones in their new order, and each new item follows the one before it.
 * `matches` has the old index of each item. `gap` goes between two items in one place.
 */
export function spliceItems(
  text: string,
  olds: readonly OldItem[],
  items: readonly unknown[],
  matches: readonly (number | undefined)[],
  write: (item: unknown) => string,
  gap = "",
): Splice[] {
  const places = matches.filter((old) => old !== undefined).sort((a, b) => a - b);
  const contents = olds.map((): string[] => []);
  let kept = 0;
  for (const [index, item] of items.entries()) {
    const old = olds[matches[index] ?? -1];
    if (old) kept++;
    const lines = old ? applySplices(text, old.change(item), old.start, old.end) : write(item);
    contents[places[Math.max(0, kept - 1)] ?? 0]!.push(lines.replace(/(?<=\n)\n+$/, ""));
  }
  return olds.map(({ start, end }, index) => {
    const blanks = /(?<=\n)\n*$/.exec(text.slice(start, end))![0];
    return { start, end, text: contents[index]!.length === 0 ? "" : contents[index]!.join(gap) + blanks };
  });
}
