// Cuts out a member's text with its comments (a clipping), and pastes it elsewhere.
import type { Clipping, Format, Splice, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { commentBeside, type Commented, commentsIn, leadStart, trailEnd } from "./comments.ts";
import { columnOf, dedent, hang, indentAt, lineEnd, lineStart, reindent, unitOf } from "./lines.ts";
import { type Place, placeIn, topOf } from "./members.ts";
import { insertion } from "./splice.ts";

export function placeAt(root: SyntaxNode | undefined, keys: readonly string[]): Place | undefined {
  return keys.reduce<Place | undefined>((place, key) => place && placeIn(place, key), root && { node: root, floor: 0 });
}

/** The comments that go with a value when it moves. A file's root value takes all the comments above it. */
export function cutComments(source: Commented, { node, member, parent, floor }: Place): Omit<Clipping, "text"> {
  const { text } = source;
  const start = member?.start ?? node.start;
  // A comment on the same line as `floor` belongs to the previous member, or to the parent's key.
  const own = floor > 0 && lineEnd(text, floor) < start ? lineEnd(text, floor) : floor;
  const from = parent?.block ? Math.max(own, topOf(source, start, floor)) : own;
  const isDirectlyAbove = !member && !/\n[ \t]*\n[ \t]*$/.test(text.slice(0, start));
  const lead = isDirectlyAbove ? 0 : leadStart(source, from, start, () => parent?.members ?? []);
  const beside = node.block ? undefined : commentBeside(source, node.end);
  // A clipping has no place for comments below a value, so they go above it.
  const below = parent?.block && !node.block
    ? commentsIn(source, lineEnd(text, node.end), trailEnd(source, node.end, columnOf(text, start)))
    : [];
  return { headings: commentsIn(source, from, lead), above: [...commentsIn(source, lead, start), ...below], beside };
}

/** The comments as lines, with a blank line below the headings. */
export function commentLines({ headings, above }: Pick<Clipping, "headings" | "above">): string {
  return [...headings, ...headings.length > 0 ? [""] : [], ...above].map((line) => `${line}\n`).join("");
}

/**
 * Puts a clipping's comments above the member at `start`. The `beside` comment goes after the value instead, if the
 * value's `end` is also the end of its line.
 */
export function pasteComments(text: string, start: number, end: number | undefined, clipping: Clipping): Splice[] {
  const { headings, beside } = clipping;
  const fitsBeside = end !== undefined && /^[ \t]*,?[ \t]*$/.test(text.slice(end, lineEnd(text, end)));
  const above = beside && !fitsBeside ? [...clipping.above, beside] : clipping.above;
  const before = text.slice(lineStart(text, start), start);
  const indent = /^[ \t-]*$/.test(before) ? before.replaceAll("-", " ") : `${indentAt(text, start)}  `;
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

/**
 * `cut` and `paste` for a format in which a value is written the same way at any depth. A clipping can be pasted only
 * into a format that has the same `paste` function.
 */
export function newClipping(
  comment?: RegExp,
  mayMove = (_keys: readonly string[]) => true,
): Required<Pick<Format, "cut" | "paste">> {
  return {
    cut({ text, positions }, keys) {
      const place = mayMove(keys) ? placeAt(positions(text), keys) : undefined;
      if (!place) return undefined;
      const { start, end, kind, header } = place.node;
      const { above, ...comments } = cutComments({ text, comment }, place);
      const below = place.member ? [] : commentsIn({ text, comment }, lineEnd(text, end), text.length);
      // A section's members may lie anywhere, so they are cut one by one.
      const own = header ? undefined : dedent(text.slice(start, end), indentAt(text, start).length);
      return { ...comments, above: [...above, ...below], text: own, mayHaveComments: kind !== "scalar" };
    },
    paste({ text, positions }, keys, clipping) {
      const place = mayMove(keys) ? placeAt(positions(text), keys) : undefined;
      const own = clipping.mayHaveComments && clipping.text ? reindent(clipping.text, unitOf(text)) : clipping.text;
      return place && pasteInline(text, place, { ...clipping, text: own });
    },
  };
}
