import type { Splice } from "@dirobj/directory-to-object/interfaces";

/** Applies the splices to the text from `start` to `end`. Insertions at the same offset keep their order. */
export function applySplices(text: string, splices: readonly Splice[], start = 0, end = text.length): string {
  let result = "";
  let offset = start;
  for (const splice of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(offset, Math.max(offset, splice.start)) + splice.text;
    offset = Math.max(offset, splice.end);
  }
  return result + text.slice(offset, end);
}

export function insertion(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}

/** Converts splices of a substring that starts at `offset` to splices of the whole text. */
export function shifted(splices: Splice[] | undefined, offset: number): Splice[] | undefined {
  return splices?.map(({ start, end, text }) => ({ start: start + offset, end: end + offset, text }));
}
