// Moves lines to the left margin and back. The few that were indented otherwise are known by a hash, so that
// they are found again after an edit of the others.
import { hash } from "../values/hash.ts";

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

/** Whether each line but the first is empty, or has `indent` and something after it. */
export function isEvenlyIndented(text: string, indent: string): boolean {
  return indent === "" || (/^[ \t]+$/.test(indent) && !new RegExp(`\\n(?!${indent}[^\\n]|\\n|$)`).test(text));
}

/** Takes `indent` off each line but the first, in a text that is evenly indented. */
export function evenlyToMargin(text: string, indent: string): string {
  // `replaceAll` with a string would take the text apart, in V8.
  return indent === "" ? text : text.replace(new RegExp(`\n${indent}`, "g"), "\n");
}

/** `toMargin` for each line but the first, with what `textFromMargin` needs to undo that. */
export function textToMargin(text: string, indent: string): { text: string; odd: Oddities } {
  if (isEvenlyIndented(text, indent)) return { text: evenlyToMargin(text, indent), odd: {} };
  const originals = text.split("\n");
  const lines = originals.map((line, index) => index === 0 ? line : toMargin(line, indent));
  return { text: lines.join("\n"), odd: findOddities(lines, originals, (index) => index === 0 ? "" : indent) };
}

export function textFromMargin(text: string, indent: string, odd: Oddities = {}): string {
  const isEven = Object.keys(odd).length === 0 && !indent.includes("$") && !text.includes("\n\n") &&
    !text.endsWith("\n");
  if (isEven) return text.replace(/\n/g, `\n${indent}`);
  return fromMargin(text.split("\n"), (index) => index === 0 ? "" : indent, odd).join("\n");
}
