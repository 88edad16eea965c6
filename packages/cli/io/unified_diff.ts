import type { FileChange } from "@dirobj/object-to-directory/edit";
import { structuredPatch } from "diff";
import { decode } from "./read_document.ts";
import { type Colour, paint, visible } from "./terminal.ts";

const COLOURS: Record<string, Colour> = { "+": "green", "-": "red" };

/** Above this many changed lines, only a summary is shown. The time of a diff grows with the square of their number. */
const MOST_CHANGED = 2000;
/** Longer lines are shortened, such as the one line of a minified document. */
const LONGEST_LINE = 10_000;

function shortened(line: string): string {
  return line.length <= LONGEST_LINE ? line : `${line.slice(0, 200)}… (${line.length - 1} characters)`;
}

function describeLargeDifference(before: string, after: string): string {
  let at = 0;
  while (before[at] === after[at]) at++;
  const line = before.slice(0, at).split("\n").length;
  const isOnlySpace = before.replace(/\s+/g, "") === after.replace(/\s+/g, "");
  return `Over ${MOST_CHANGED} lines differ${isOnlySpace ? ", in white space alone" : ""}; the first is line ${line}`;
}

/** The lines of a unified diff of one file. */
export function unifiedDiff(
  { path, before, after }: FileChange,
  encoding: string | undefined,
): string[] {
  const header = [`--- ${before ? `a/${path}` : "/dev/null"}`, `+++ ${after ? `b/${path}` : "/dev/null"}`].map(visible);
  let texts: string[];
  try {
    texts = [before, after].map((bytes) => bytes ? decode(bytes, encoding) : "");
  } catch {
    return [...header, "Binary files differ"];
  }
  const { hunks } =
    structuredPatch("", "", texts[0]!, texts[1]!, "", "", { context: 3, maxEditLength: MOST_CHANGED }) ?? {};
  if (!hunks) return [...header, describeLargeDifference(texts[0]!, texts[1]!)];
  return [
    ...header,
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      paint(
        `@@ -${oldLines ? oldStart : oldStart - 1},${oldLines} +${newLines ? newStart : newStart - 1},${newLines} @@`,
        "cyan",
      ),
      ...lines.map((line) =>
        paint(shortened(line).replace(/\r$/, "").split("\t").map(visible).join("\t"), COLOURS[line[0]!])
      ),
    ]),
  ];
}
