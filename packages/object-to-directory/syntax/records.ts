// Patches the formats that have a record a line.
import type { EditedDocument, Format } from "@dirobj/directory-to-object/interfaces";
import { sameValue } from "@dirobj/directory-to-object/internal";
import { blockStart, rebuildBlock } from "./block.ts";
import { cutBracketed, pasteBracketed } from "./clipping.ts";
import { lineEnd, withFinalNewline } from "./lines.ts";
import { type Item, matchMembers } from "./members.ts";

/** `write` gives a record that is new or has changed or, without `keepsUnchanged`, any record. */
export function spliceRecords(
  document: EditedDocument,
  before: unknown,
  after: unknown,
  write: (item: Item) => string,
  keepsUnchanged = true,
): string {
  const { text } = document;
  const root = document.positions(text)!;
  const items = matchMembers(document, root, before, after, document.renamedKeys(after as object));
  if (root.members.length === 0) return withFinalNewline(text) + items.map((item) => `${write(item)}\n`).join("");
  const start = root.kind === "array" ? root.members[0]!.start : blockStart(text, root, 0);
  const records = rebuildBlock(text, root, start, items, (item) => {
    const { old, key, value } = item;
    const isSame = keepsUnchanged && sameValue(item.before, value) && (root.kind === "array" || old?.key === key);
    return old && (isSame || value === undefined) ? text.slice(old.start, lineEnd(text, old.node.end)) : write(item);
  });
  return text.slice(0, start) + records +
    text.slice(lineEnd(text, root.members.at(-1)!.node.end) + Number(records === ""));
}

/** `cut` and `paste` for a format of named strings. Each call gives a pair that shares clippings with no other. */
export function newRecordClipping(): Pick<Format, "cut" | "paste"> {
  return {
    cut: (document, keys) => keys.length === 1 ? cutBracketed(document, keys) : undefined,
    paste: (document, keys, clipping) => keys.length === 1 ? pasteBracketed(document, keys, clipping) : undefined,
  };
}
