// Removes the indentation from a block of lines, and restores it. A line with unusual indentation is recorded by a hash
// of its content, so that it is found again after other lines have been edited.
import { hash } from "../values/hash.ts";

/** The indentation of each unusually indented line, by the line's mark (see `marksOf`). */
export type Oddities = Record<string, string>;

/** A mark for each line: a hash of its content and, for a repeated line, the number of the repetition. */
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
  // In V8, `replaceAll` with a string pattern returns a rope of many small strings, so this uses a regular expression.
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
