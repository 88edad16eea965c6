// Compares and merges texts by their lines, as git does, and writes git's conflict markers.
import { diffArrays } from "diff";
import { withFinalNewline } from "../syntax/lines.ts";
import { uniqueIndexes } from "../values/pair_items.ts";
import { longestInOrder } from "../values/search.ts";

/** A merged text, or a conflict with each side's text. */
export type Hunk = string | readonly [ours: string, theirs: string];

/**
 * The time of an exact diff grows with the square of the differences, so a range of more lines than this is first cut
 * at its unique lines.
 */
const MOST_COMPARED = 400;

export const splitLines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** For each line of `a`, the index of the same line in `b`, or -1. */
function matchLines(a: readonly unknown[], b: readonly unknown[]): Int32Array {
  const matches = new Int32Array(a.length).fill(-1);
  for (const pending: [number, number, number, number][] = [[0, a.length, 0, b.length]]; pending.length > 0;) {
    let [at, end, other, otherEnd] = pending.pop()!;
    while (at < end && other < otherEnd && a[at] === b[other]) matches[at++] = other++;
    while (at < end && other < otherEnd && a[end - 1] === b[otherEnd - 1]) matches[--end] = --otherEnd;
    if (at === end || other === otherEnd) continue;
    const [left, right] = [a.slice(at, end), b.slice(other, otherEnd)];
    const indexes = uniqueIndexes(right);
    const unique = Array.from(left.length + right.length > MOST_COMPARED ? uniqueIndexes(left) : [])
      .flatMap(([line, own]) =>
        own === undefined || indexes.get(line) === undefined ? [] : [[at + own, other + indexes.get(line)!] as const]
      );
    for (const [own, match] of longestInOrder(unique, (pair) => pair[1])) {
      matches[own] = match;
      pending.push([at, own, other, match]);
      [at, other] = [own + 1, match + 1];
    }
    if (unique.length > 0) pending.push([at, end, other, otherEnd]);
    const changes = unique.length > 0 ? [] : diffArrays(left, right, { maxEditLength: 4 * MOST_COMPARED }) ?? [];
    for (const { added, removed, count } of changes) {
      for (let step = 0; !added && !removed && step < count; step++) matches[at + step] = other + step;
      [at, other] = [at + (added ? 0 : count), other + (removed ? 0 : count)];
    }
  }
  return matches;
}

/** The lines of `a` from `start` to `end` are `text` in `b`. */
interface LineChange {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/**
 * Among repeated lines, a run of changed lines could stand in several places. This chooses the place as git does: it
 * joins runs that can touch, and then puts a run beside a change in the other text, or else as low as possible.
 * `isBeside` gets the number of unchanged lines above a place, and says whether the other text changes there.
 */
function slide(lines: readonly unknown[], changed: boolean[], isBeside: (unchanged: number) => boolean): void {
  for (let [start, above] = [0, 0]; start < lines.length; start++, above++) {
    if (!changed[start]) continue;
    let end = start;
    const step = (by: 1 | -1): boolean => {
      const [leaves, enters] = by > 0 ? [start, end] : [end - 1, start - 1];
      if (!(enters in lines) || lines[leaves] !== lines[enters]) return false;
      [changed[leaves], changed[enters], start, end, above] = [false, true, start + by, end + by, above + by];
      while (changed[start - 1]) start--;
      while (changed[end]) end++;
      return true;
    };
    while (changed[end]) end++;
    let beside: number | undefined;
    for (let size = 0; size !== end - start;) {
      [size, beside] = [end - start, undefined];
      while (step(-1));
      do beside = isBeside(above) ? end : beside; while (step(1));
    }
    while (end > beside! && step(-1));
    start = end;
  }
}

/** The changes that turn `a` into `b`. `keys` stand in for the lines of `b` in the comparison. */
function changesOf(a: readonly unknown[], b: readonly string[], keys: readonly unknown[] = b): LineChange[] {
  const matches = matchLines(a, keys);
  const matched = new Set(matches);
  const changed = [Array.from(matches, (match) => match < 0), keys.map((_, at) => !matched.has(at))] as const;
  const unchangedIn = (flags: boolean[]): number[] => [...[...flags.keys()].filter((at) => !flags[at]), flags.length];
  for (const [side, lines] of [a, keys].entries()) {
    const others = unchangedIn(changed[1 - side]!);
    slide(lines, changed[side]!, (count) => others[count]! > (others[count - 1] ?? -1) + 1);
  }
  const [olds, news] = [unchangedIn(changed[0]), unchangedIn(changed[1])];
  return olds.flatMap((end, at) => {
    const [start, from] = [(olds[at - 1] ?? -1) + 1, (news[at - 1] ?? -1) + 1];
    return end > start || news[at]! > from ? { start, end, text: b.slice(from, news[at]).join("") } : [];
  });
}

/** The three-way merge of one value: the side that has changed it. `undefined` if both have, in different ways. */
export function pick<Value>([base, ours, theirs]: readonly Value[]): Value | undefined {
  return ours === base || ours === theirs ? theirs : theirs === base ? ours : undefined;
}

/** As in git, changes to neighbouring lines conflict. With `mayTouch`, they do so only if one is an insertion. */
export function mergeLines(texts: readonly string[], mayTouch = false, split = splitLines): Hunk[] {
  const [base, ...sides] = texts.map(split) as [string[], string[], string[]];
  const changes = sides.flatMap((lines, side) => changesOf(base, lines).map((each) => ({ ...each, side })))
    .sort((a, b) => b.start - a.start || b.end - a.end);
  const between = (start: number, end?: number): string => base.slice(start, end).join("");
  const hunks: Hunk[] = [];
  let end = 0;
  while (changes.length > 0) {
    const group = [changes.pop()!];
    const { start } = group[0]!;
    hunks.push(between(end, start));
    end = group[0]!.end;
    const touches = (next: LineChange): boolean =>
      !mayTouch || [next, group.at(-1)!].some((each) => each.start === each.end);
    for (let next; (next = changes.at(-1)) && (next.start < end || (next.start === end && touches(next)));) {
      group.push(changes.pop()!);
      end = Math.max(end, next.end);
    }
    const [ours, theirs] = [0, 1].map((side) => {
      const own = group.filter((each) => each.side === side);
      return own.map((each, at) => between(own[at - 1]?.end ?? start, each.start) + each.text).join("") +
        between(own.at(-1)?.end ?? start, end);
    }) as [string, string];
    hunks.push(pick([between(start, end), ours, theirs]) ?? [ours, theirs]);
  }
  return [...hunks, between(end)];
}

/**
 * Makes a conflict of each difference between two texts. A line that starts in a `contested` range always counts as
 * different.
 */
export function contrast(
  texts: readonly string[],
  contested: readonly (readonly (readonly [number, number])[])[],
): Hunk[] {
  const versions = texts.map(splitLines);
  const [ours, theirs] = versions.map((lines, side) => {
    const isContested = new Uint8Array(texts[side]!.length + 1);
    for (const [start, end] of contested[side]!) isContested.fill(1, start, end);
    let offset = 0;
    return lines.map((line) => isContested[(offset += line.length) - line.length] ? Symbol() : line);
  });
  const between = (start = 0, end?: number): string => versions[0]!.slice(start, end).join("");
  const changes = changesOf(ours!, versions[1]!, theirs!);
  const hunks = changes.flatMap((
    { start, end, text },
    at,
  ): Hunk[] => [between(changes[at - 1]?.end, start), [between(start, end), text]]);
  return [...hunks, between(changes.at(-1)?.end)];
}

export const isClean = (hunks: readonly Hunk[]): boolean => hunks.every((hunk) => typeof hunk === "string");

/** The text with each conflict resolved for one side: 0 for ours, 1 for theirs. */
export function withSide(hunks: readonly Hunk[], side: number): string {
  return hunks.map((hunk) => typeof hunk === "string" ? hunk : hunk[side]).join("");
}

export function withMarkers(hunks: readonly Hunk[], size: number, lineEnd = "\n"): string {
  const line = (sign: string, label: string): string => sign.repeat(size) + label + lineEnd;
  return hunks.map((hunk) =>
    typeof hunk === "string"
      ? hunk
      : line("<", " ours") + withFinalNewline(hunk[0]) + line("=", "") + withFinalNewline(hunk[1]) +
        line(">", " theirs")
  ).join("");
}
