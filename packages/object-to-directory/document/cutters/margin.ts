// Moves lines to the left margin and back. The few that were indented otherwise are known by a hash, so that
// they are found again after an edit of the others.
import { hash } from "../../values/hash.ts";

/** By the mark of a line, what it has in place of the usual. */
export type Oddities = Record<string, string>;

/** A line that is repeated is told by its count too. */
export function marksOf(lines: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return lines.map((line) => {
    const count = (counts.get(line) ?? 0) + 1;
    counts.set(line, count);
    return `#${hash(line).slice(0, 6)}${count > 1 ? `-${count}` : ""}`;
  });
}

export function toMargin(line: string, indent: string): string {
  return line.startsWith(indent) ? line.slice(indent.length) : line.replace(/^[ \t]+/, "");
}

export function fromMargin(
  lines: readonly string[],
  indentOf: (index: number) => string,
  odd: Oddities = {},
): string[] {
  const marks = Object.keys(odd).length > 0 ? marksOf(lines) : [];
  return lines.map((line, index) => (odd[marks[index] ?? "#"] ?? (line === "" ? "" : indentOf(index))) + line);
}

export function findOddities(
  lines: readonly string[],
  originals: readonly string[],
  indentOf: (index: number) => string,
): Oddities {
  const odd: Oddities = {};
  let marks: string[] | undefined;
  for (const [index, line] of lines.entries()) {
    const indent = originals[index]!.slice(0, originals[index]!.length - line.length);
    if (indent !== (line === "" ? "" : indentOf(index))) odd[(marks ??= marksOf(lines))[index]!] = indent;
  }
  return odd;
}
