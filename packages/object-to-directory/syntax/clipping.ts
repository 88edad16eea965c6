// Cuts a member's text out and puts it in elsewhere: what all formats share, and all that JSON needs.
import type { Clipping, Document, Splice, SyntaxMember, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { indexOfMember } from "@dirobj/directory-to-object/internal";
import { commentBeside, COMMENTS, leadOf } from "./comments.ts";
import { dedent, hang, indentAt, lineEnd, lineStart } from "./lines.ts";
import { insertion } from "./splice.ts";

/** A value, and what holds it. The root has neither a parent nor a member. */
export interface Place<Node extends SyntaxNode = SyntaxNode> {
  readonly node: Node;
  readonly parent?: Node;
  readonly member?: Node["members"][number];
  /** The comments above it come after this offset. */
  readonly floor: number;
}

/** `floor` is the parent's own. */
export function memberPlace<Node extends SyntaxNode>(
  parent: Node,
  key: string,
  floor: number,
): Place<Node> | undefined {
  const index = indexOfMember(parent, key);
  const member: SyntaxMember | undefined = parent.members[index];
  const first = parent.block ? floor : parent.start + 1;
  return member && { node: member.node as Node, parent, member, floor: parent.members[index - 1]?.node.end ?? first };
}

export function placeAt(root: SyntaxNode | undefined, keys: readonly string[]): Place | undefined {
  return keys.reduce<Place | undefined>(
    (place, key) => place && memberPlace(place.node, key, 0),
    root && { node: root, floor: 0 },
  );
}

/** All that stands above a file's value goes with it. */
export function cutComments(text: string, { node, member, floor }: Place): Omit<Clipping, "text"> {
  const { own, headings } = leadOf(text, floor, member?.start ?? node.start);
  const beside = node.block ? undefined : commentBeside(text, node.end);
  const isDirectlyAbove = !member && !/\n[ \t]*\n[ \t]*$/.test(text.slice(0, node.start));
  return isDirectlyAbove ? { headings: [], above: [...headings, ...own], beside } : { headings, above: own, beside };
}

/** A blank line sets the headings apart. */
export function commentLines({ headings, above }: Pick<Clipping, "headings" | "above">): string {
  return [...headings, ...headings.length > 0 ? [""] : [], ...above].map((line) => `${line}\n`).join("");
}

/** For a value between brackets, or a scalar. Its later lines lose the indentation of its first. */
export function cutInline(text: string, place: Place): Clipping {
  const { start, end } = place.node;
  const written = dedent(text.slice(start, end), indentAt(text, start).length);
  return { ...cutComments(text, place), text: written, mayHaveComments: place.node.kind !== "scalar" };
}

/** Puts comments above the member that starts at `start`, and after the value that ends at `end` if that ends its line. */
export function pasteComments(text: string, start: number, end: number | undefined, clipping: Clipping): Splice[] {
  const { headings, beside } = clipping;
  const fitsBeside = end !== undefined && /^[ \t]*,?[ \t]*$/.test(text.slice(end, lineEnd(text, end)));
  const above = beside && !fitsBeside ? [...clipping.above, beside] : clipping.above;
  const before = text.slice(lineStart(text, start), start);
  const indent = /^[ \t]*$/.test(before)
    ? before
    : /^[ -]*$/.test(before)
    ? " ".repeat(before.length)
    : `${indentAt(text, start)}  `;
  const lines = commentLines({ headings, above });
  const space = /\S/.test(before.slice(-1)) ? " " : "";
  return [
    ...lines === "" ? [] : [insertion(start, space + hang(lines, indent) + indent)],
    ...beside && fitsBeside ? [insertion(lineEnd(text, end), ` ${beside}`)] : [],
  ];
}

export function pasteInline(text: string, { node, member }: Place, clipping: Clipping): Splice[] {
  const { start, end } = node;
  const value = clipping.text === undefined ? [] : [{ start, end, text: hang(clipping.text, indentAt(text, start)) }];
  return [...pasteComments(text, member?.start ?? start, end, clipping), ...value];
}

export function cutBracketed({ text, positions }: Document, keys: readonly string[]): Clipping | undefined {
  const place = placeAt(positions(text), keys);
  if (!place) return undefined;
  const clipping = cutInline(text, place);
  const below = place.member ? [] : text.slice(lineEnd(text, place.node.end)).match(COMMENTS) ?? [];
  return { ...clipping, above: [...clipping.above, ...below] };
}

export function pasteBracketed(
  { text, positions }: Document,
  keys: readonly string[],
  clipping: Clipping,
): Splice[] | undefined {
  const place = placeAt(positions(text), keys);
  return place && pasteInline(text, place, clipping);
}
