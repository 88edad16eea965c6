import type { Splice } from "@dirobj/directory-to-object/interfaces";

/** The text between two offsets, with the splices made. Insertions at one offset keep their order. */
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

/** The splices of a part that starts at `offset`, as those of the whole text. */
export function shifted(splices: Splice[] | undefined, offset: number): Splice[] | undefined {
  return splices?.map(({ start, end, text }) => ({ start: start + offset, end: end + offset, text }));
}
