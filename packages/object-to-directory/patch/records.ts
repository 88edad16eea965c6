// Patches the formats that have a record a line. A record that did not change keeps its spelling.
import { guardCell, type PlainObject, sameValue } from "@dirobj/directory-to-object/internal";
import { writeRow } from "../syntax/csv.ts";
import { writeValue } from "../syntax/dotenv.ts";
import { writeJson } from "../syntax/json.ts";
import { rebuildBlock } from "./block.ts";
import { lineEnd, withFinalNewline } from "./lines.ts";
import { type Item, matchMembers } from "./members.ts";
import type { Document, Patcher } from "./patcher.ts";

function patchRecords(
  { text, tree }: Document,
  before: unknown,
  after: unknown,
  write: (item: Item) => string,
): string {
  const root = tree(text)!;
  if (root.members.length === 0) {
    return withFinalNewline(text) +
      matchMembers(root, before, after).map((item) => `${write(item)}\n`).join("");
  }
  const { start } = root.members[0]!;
  const records = rebuildBlock(text, root, start, matchMembers(root, before, after), (item) => {
    const { old } = item;
    return old && sameValue(item.before, item.value) ? text.slice(old.start, lineEnd(text, old.node.end)) : write(item);
  });
  return text.slice(0, start) + records +
    text.slice(lineEnd(text, root.members.at(-1)!.node.end) + Number(records === ""));
}

export const patchJsonLines: Patcher = (document, before, after) =>
  patchRecords(document, before, after, ({ value }) => writeJson(value, ""));

export const patchDotenv: Patcher = (document, before, after) =>
  patchRecords(document, before, after, ({ key, value, old }) => {
    const { text } = document;
    if (!old) return `${key}=${writeValue(value as string)}`;
    // A shell expands variables between double quotes, and not between single ones.
    const keepsQuotes = text[old.node.start] === '"' && !/["\\\r]/.test(value as string);
    const rest = text.slice(old.node.end, lineEnd(text, old.node.end)).replace(/^#/, " #");
    return text.slice(old.start, old.node.start) + (keepsQuotes ? `"${value}"` : writeValue(value as string)) + rest;
  });

/** Only a cell that changes is guarded: a formula that a person wrote stays one. */
export function newCsvPatcher(delimiter: string): Patcher {
  return (document, before, after) =>
    patchRecords(document, before, after, ({ value, old, before }) => {
      const oldCells = Object.values((before ?? {}) as PlainObject);
      const written = old?.node.value as string[];
      const cells = Object.values(value as Record<string, string>).map((cell, at) =>
        cell === oldCells[at] ? written[at]! : guardCell(cell)
      );
      return writeRow(cells, delimiter).slice(0, -1);
    });
}
