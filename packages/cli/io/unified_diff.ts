import type { FileChange } from "@dirobj/object-to-directory/edit";
import { structuredPatch } from "diff";
import { decode } from "./read_document.ts";
import { type Colour, paint, visible } from "./terminal.ts";

const COLOURS: Record<string, Colour> = { "+": "green", "-": "red" };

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
  const { hunks } = structuredPatch("", "", texts[0]!, texts[1]!, "", "", { context: 3 });
  return [
    ...header,
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      paint(
        `@@ -${oldLines ? oldStart : oldStart - 1},${oldLines} +${newLines ? newStart : newStart - 1},${newLines} @@`,
        "cyan",
      ),
      ...lines.map((line) => paint(line.replace(/\r$/, "").split("\t").map(visible).join("\t"), COLOURS[line[0]!])),
    ]),
  ];
}
