// Patches the formats with one record on each line, and custom formats that have `members` but no `patch`.
import type { EditedDocument, SyntaxMember, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { sameValue } from "@dirobj/directory-to-object/internal";
import { cutComments, newClipping } from "./clipping.ts";
import type { Commented } from "./comments.ts";
import { canPatch, type Item, matchMembers } from "./items.ts";
import { hang, indentAt } from "./lines.ts";
import { extentOf } from "./members.ts";
import { Patcher } from "./patch.ts";
import { applySplices } from "./splice.ts";

/**
 * `write` returns the line of each new or changed record. If `keepsUnchanged` is false, it is called for every record.
 */
export function spliceRecords(
  document: EditedDocument & Commented,
  before: unknown,
  after: unknown,
  write: (item: Item) => string,
  keepsUnchanged = true,
): string {
  const root = { ...document.positions(document.text)!, block: true };
  const keepsKey = ({ old, key }: Item): boolean => root.kind === "array" || old!.key === key;
  return new Patcher(document, {
    stays: (node, item) => node !== root && keepsUnchanged && keepsKey(item) && sameValue(item.before, item.value),
    items: (node) =>
      node === root ? matchMembers(document, root, before, after, document.renamedKeys(after as object)) : undefined,
    member: (_, item) => write(item),
    replace: ({ member }, item) => [{ start: member!.start, end: member!.node.end, text: write(item) }],
  }).patch(root, before, after);
}

/**
 * Adds `patch`, `cut` and `paste` to a format with `members`. A new member's text comes from writing a document that
 * has only that member.
 */
export function withMemberHooks(format: WritableFormat): WritableFormat {
  if (!format.members || format.patch) return format;
  const { comment } = format.members;
  function patch(document: EditedDocument, before: unknown, after: unknown): string | undefined {
    const { text, positions } = document;
    const root = positions(text);
    function written(isItem: boolean, { key, value }: Item, startOf: (member: SyntaxMember) => number): string {
      const alone = format.write(isItem ? [value] : { [key]: value }, document);
      const member = positions(alone)!.members[0]!;
      return applySplices(alone, [], startOf(member), member.node.end);
    }
    const source = { ...document, comment };
    const patcher = new Patcher(source, {
      member: ({ kind }, item, indent = "") => hang(written(kind === "array", item, ({ start }) => start), indent),
      replace(place, item) {
        const { parent, member, node } = place;
        // What stands between the key and the value may depend on the value's kind.
        const isScalar = node.kind === "scalar" && typeof item.value !== "object";
        const own = written(parent!.kind === "array", item, (each) => isScalar ? each.node.start : each.start);
        const [start, { end }] = [isScalar ? node.start : member!.start, extentOf(source, place)];
        const { beside } = node.block ? cutComments(source, place) : {};
        return [{
          start,
          end,
          text: hang(own, indentAt(text, member!.start)).replace(/$/m, () => beside ? ` ${beside}` : ""),
        }];
      },
    });
    return root && canPatch(text, root, after) ? patcher.patch(root, before, after) : undefined;
  }
  return { ...newClipping(comment), ...format, patch };
}
