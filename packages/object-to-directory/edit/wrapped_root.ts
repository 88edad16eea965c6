// After `root = { inner: root }` the old text is pasted under the new key. The file's frame stays: its top comment, its
// directives and its style.
import type { EditedDocument } from "@dirobj/directory-to-object/interfaces";
import { withComment } from "../syntax/comments.ts";
import { applySplices } from "../syntax/splice.ts";
import { tryParse } from "../syntax/write.ts";
import type { FileEdit } from "./file_edit.ts";
import type { Origin } from "./trace.ts";

/** The document to patch: it lacks the comments that will be pasted with the root, which would be there twice. */
export function withoutMovedComments(
  { format, sources }: FileEdit,
  document: EditedDocument,
  root: Origin,
): EditedDocument {
  const clipping = sources.cut(root, false)?.clipping;
  const members = document.positions(document.text)?.members ?? [];
  const comments = withComment("\\s*(©)", { text: document.text, comment: format.members?.comment }, "g");
  const removals = [0, ...members.map(({ node }) => node.end)].flatMap((from, index) => {
    const isBetween = index > 0 && index < members.length;
    return [...document.text.slice(from, members[index]?.start).matchAll(comments)]
      .filter(([, comment]) => isBetween || (clipping?.mayHaveComments && clipping.text?.includes(comment!)))
      .map(({ 0: { length }, index }) => ({ start: from + index, end: from + index + length, text: "" }));
  });
  const text = applySplices(document.text, removals).replace(/^\n+/, "");
  return {
    ...document,
    ...tryParse(document, text) !== undefined && { text },
    hasMoved: (container) => container === root.value,
  };
}
