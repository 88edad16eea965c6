// Cuts out a member's text with its comments (a clipping), and pastes it elsewhere.
import type { Clipping, Format, Splice, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { commentBeside, type Commented, commentsIn, leadStart, trailEnd } from "./comments.ts";
import { columnOf, dedent, hang, indentAt, lineEnd, lineStart, reindent, unitOf } from "./lines.ts";
import { extentOf, type Place, placeIn, topOf } from "./members.ts";
import { insertion } from "./splice.ts";

export function placeAt(root: SyntaxNode | undefined, keys: readonly string[]): Place | undefined {
  return keys.reduce<Place | undefined>((place, key) => place && placeIn(place, key), root && { node: root, floor: 0 });
}

/** The offset that the comment beside a member follows: the end of its value or, if that is a block, of its key. */
function besideAt({ node, member }: Place): number | undefined {
  const hasOwnEnd = !node.block || (member && node.end > (node.members.at(-1)?.node.end ?? node.start));
  return node.header?.end ?? (hasOwnEnd ? node.end : member?.afterIndicator);
}

/** The comments that go with a value when it moves. A file's root value takes all the comments above it. */
export function cutComments(source: Commented, place: Place): Omit<Clipping, "text"> {
  const [{ text }, { node, member, parent, floor }, end] = [source, place, besideAt(place)];
  const start = member?.start ?? node.start;
  // A comment on the same line as `floor` belongs to the previous member, or to the parent's key.
  const own = floor > 0 && lineEnd(text, floor) < start ? lineEnd(text, floor) : floor;
  const from = parent?.block ? Math.max(own, topOf(source, start, floor)) : own;
  const isDirectlyAbove = !member && !/\n[ \t]*\n[ \t]*$/.test(text.slice(0, start));
  const lead = isDirectlyAbove ? 0 : leadStart(source, from, start, () => parent?.members ?? []);
  const beside = end === undefined ? undefined : commentBeside(source, end);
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
 * Puts a clipping's comments above the member at `start`. The `beside` comment goes after `end` instead, if no more
 * content follows on that line. A comment that is there already then moves above.
 */
export function pasteComments(source: Commented, start: number, end: number | undefined, clipping: Clipping): Splice[] {
  const [{ text }, { headings, beside }] = [source, clipping];
  const rest = end === undefined ? undefined : text.slice(end, lineEnd(text, end));
  const old = beside && rest && commentBeside(source, end!);
  const fitsBeside = beside && rest !== undefined && (old || /^[ \t]*,?[ \t]*$/.test(rest));
  const displaced = fitsBeside ? old !== beside && old : beside;
  const lines = commentLines({ headings, above: displaced ? [...clipping.above, displaced] : clipping.above });
  const splices = !fitsBeside
    ? []
    : old
    ? [{ start: end! + rest!.indexOf(old), end: end! + rest!.indexOf(old) + old.length, text: beside }]
    : [insertion(lineEnd(text, end!), ` ${beside}`)];
  if (lines === "" || text.endsWith(lines, start)) return splices;
  // A member that shares its line gets a new one. Otherwise its comments would stand beside its neighbour.
  const before = text.slice(lineStart(text, start), start);
  const isFirst = /^[ \t-]*$/.test(before);
  const indent = isFirst ? before.replaceAll("-", " ") : `${indentAt(text, start)}  `;
  const from = isFirst ? start : start - (before.length - before.trimEnd().length);
  return [{ start: from, end: start, text: hang(isFirst ? lines : `\n${lines}`, indent) + indent }, ...splices];
}

export function pasteInline(source: Commented, place: Place, clipping: Clipping): Splice[] {
  const { start, end } = extentOf(source, place);
  const own = clipping.text && hang(clipping.text, indentAt(source.text, start));
  const comments = pasteComments(source, place.member?.start ?? start, besideAt(place), clipping);
  return own === undefined ? comments : [...comments, { start, end, text: own }];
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
      const [{ start, end }, { kind, header }] = [extentOf({ text, comment }, place), place.node];
      const { above, ...comments } = cutComments({ text, comment }, place);
      const below = place.member ? [] : commentsIn({ text, comment }, lineEnd(text, end), text.length);
      // A section's members may lie anywhere, so they are cut one by one.
      const own = header ? undefined : dedent(text.slice(start, end), indentAt(text, start).length);
      return { ...comments, above: [...above, ...below], text: own, mayHaveComments: kind !== "scalar" };
    },
    paste({ text, positions }, keys, clipping) {
      const place = mayMove(keys) ? placeAt(positions(text), keys) : undefined;
      const own = clipping.mayHaveComments && clipping.text ? reindent(clipping.text, unitOf(text)) : clipping.text;
      return place && pasteInline({ text, comment }, place, { ...clipping, text: own });
    },
  };
}
