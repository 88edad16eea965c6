// Merges three texts that hold one value, and so differ only in comments, spelling and layout. Each is cut where its
// members and scalars start and end, and the pieces between the same seams are merged one by one.
import type { SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { getOwn, indexOfMember, toPointer } from "@dirobj/directory-to-object/internal";
import { dedent, hang, indentAt, lineEnd, lineStart } from "../syntax/lines.ts";
import { longestInOrder } from "../values/search.ts";
import { isClean, mergeLines, pick, splitLines, withSide } from "./lines.ts";
import { commentsOf, endOf } from "./remarks.ts";
import { BASE, OURS, type Side, THEIRS, type Three, three } from "./sides.ts";
import type { Strand } from "./strands.ts";
import type { Clash, ValueMerge } from "./values.ts";

/** The same place in each text. */
interface Seam {
  readonly offsets: readonly number[];
  readonly pointer: string;
  readonly value: unknown;
  /** For a seam that ends a scalar or a member: the seam at its start, and its strand. */
  readonly opener?: Seam;
  readonly strand?: Strand | undefined;
}

/** Whether only one side wrote the member's text. The patcher generated it in the other versions. */
const isNew = (strand: Strand | undefined): boolean =>
  strand?.owner !== undefined &&
  (strand.isContested || typeof strand.values[BASE] !== typeof strand.values[strand.owner]);

function seamsOf(texts: Three<string>, roots: Three<SyntaxNode>, merge: ValueMerge): Seam[] {
  const seams: Seam[] = [];
  function visit(nodes: Three<SyntaxNode>, given: unknown, above: string): void {
    const { underKey, members, kind } = nodes[OURS];
    const container = underKey === undefined ? given : getOwn(given, underKey);
    for (const [index, { key }] of members.entries()) {
      const found = three((at) => nodes[at].members[kind === "array" ? index : indexOfMember(nodes[at], key)]!);
      if (!found.every(Boolean) || found[OURS] !== members[index]) continue;
      const place = { pointer: above + toPointer([key]), value: getOwn(container, key) };
      const inner = three((at) => found[at].node);
      const strand = merge.strands.get(container)?.get(key);
      const isScalar = inner.every((node) => node.kind === "scalar") && !isNew(strand);
      const [start, ends] = [{ ...place, offsets: found.map((each) => each.start) }, inner.map(endOf)];
      const opener = isScalar ? { ...place, offsets: inner.map((node) => node.start) } : start;
      const isAlike = new Set(three((at) => texts[at].slice(start.offsets[at], ends[at]))).size === 1;
      seams.push(start, ...isScalar ? [opener] : []);
      if (!strand?.owner && (!isAlike || merge.strands.has(place.value))) visit(inner, place.value, place.pointer);
      seams.push({ ...place, offsets: ends, opener, strand });
    }
  }
  visit(roots, merge.value, "");
  seams.sort((a, b) => a.offsets[OURS]! - b.offsets[OURS]!);
  return [BASE, THEIRS].reduce((kept, at) => longestInOrder(kept, ({ offsets }) => offsets[at]!), seams);
}

const splitWords = (text: string): string[] => text.match(/[\w.+-]+|\s+|[^]/g) ?? [];

/** Merges comments and white space. `undefined` if both sides have changed the same comment. */
function mergeLayout(pieces: readonly string[], comment: RegExp | undefined): string | undefined {
  const comments = pieces.map((piece) => commentsOf(piece, comment).map((found) => found[0].trim()).join("\n"));
  const lines = mergeLines(pieces, true);
  if (isClean(lines)) return withSide(lines, 0);
  const [olds, ours, theirs] = pieces.map((piece) => new Set(splitLines(piece))) as [
    Set<string>,
    Set<string>,
    Set<string>,
  ];
  const onlyRemove = [...ours, ...theirs].every((line) => olds.has(line));
  if (onlyRemove) return splitLines(pieces[OURS]!).filter((line) => theirs.has(line)).join("");
  const words = pieces.map((piece) => piece.replace(/\s+/g, ""));
  const areNewLines = words[BASE] === "" && pick(words) === undefined && pieces[OURS]!.endsWith("\n");
  if (areNewLines) return pieces[OURS] + pieces[THEIRS]!.replace(/^\n(?!\n)/, "");
  if (comments[THEIRS] === comments[BASE] || comments[THEIRS] === comments[OURS]) return pieces[OURS];
  return comments[OURS] === comments[BASE] ? pieces[THEIRS] : undefined;
}

export function weave(
  texts: Three<string>,
  roots: Three<SyntaxNode>,
  merge: ValueMerge,
  { preferred, comment }: { readonly preferred: Side; readonly comment: RegExp | undefined },
): { text: string; clashes: Clash[] } {
  const clashes: Clash[] = [];
  let previous: Seam = { offsets: [0, 0, 0], pointer: "", value: merge.value };
  let [text, line] = ["", ""];
  function clash({ pointer, value }: Seam, pieces: readonly string[]): string {
    clashes.push({ pointer, values: [value, value, value] });
    return pieces[preferred]!;
  }

  /**
   * Merges the text between two members in three steps: the comment after the first member, the lines between them, and
   * the indentation of the second.
   */
  function mergeGap(pieces: Three<string>, next: Seam): string {
    const parts = pieces.map((piece) => {
      const [first, last] = [previous.offsets[OURS]! > 0 ? lineEnd(piece, 0) : 0, lineStart(piece, piece.length)];
      return last === 0 ? [piece, "", ""] : [piece.slice(0, first), piece.slice(first, last), piece.slice(last)];
    });
    const isCuttable = pieces.every((piece) => piece.includes("\n")) || previous.offsets[OURS] === 0;
    return (isCuttable ? [0, 1, 2].map((at) => parts.map((each) => each[at]!)) : [pieces])
      .map((each, at) => pick(each) ?? mergeLayout(each, comment) ?? clash(at === 0 ? previous : next, each)).join("");
  }

  /** Merges the text of a value, and reindents its lines for its place in the result. */
  function mergeValue(pieces: Three<string>, seam: Seam): string {
    if (seam.strand?.text) return seam.strand.text;
    const isTie = pick(pieces) === undefined && !isNew(seam.strand);
    // Both sides may have changed different bits of one scalar: a block scalar can have a comment, and a table's row is
    // one scalar.
    const merged = isTie && (seam.strand?.owner ? mergeLines(pieces, true) : mergeLines(pieces, false, splitWords));
    if (merged && isClean(merged)) return withSide(merged, 0);
    const side = isTie || isNew(seam.strand)
      ? seam.strand?.owner ?? OURS
      : pieces[OURS] === pieces[BASE]
      ? THEIRS
      : OURS;
    const [was, is] = [indentAt(texts[side], previous.offsets[side]!), indentAt(line, line.length)];
    return was === is ? pieces[side] : hang(dedent(pieces[side], was.length), is);
  }

  for (const seam of [...seamsOf(texts, roots, merge), { ...previous, offsets: texts.map(({ length }) => length) }]) {
    const pieces = three((at) => texts[at].slice(previous.offsets[at], seam.offsets[at]));
    const merged = seam.opener === previous ? mergeValue(pieces, seam) : pick(pieces) ?? mergeGap(pieces, seam);
    text += merged;
    // Only the line's indentation is needed, so limit its length. A minified file is one long line.
    line = merged.includes("\n")
      ? merged.slice(merged.lastIndexOf("\n") + 1)
      : line.length < 4096
      ? line + merged
      : line;
    previous = seam;
  }
  return { text, clashes };
}

/** The lines of the members that are in conflict. */
export function contestedIn(text: string, node: SyntaxNode, given: unknown, merge: ValueMerge): [number, number][] {
  const value = node.underKey === undefined ? given : getOwn(given, node.underKey);
  const strands = merge.strands.get(value);
  if (!strands) return given === merge.value && typeof given === "object" ? [[0, text.length]] : [];
  return node.members.flatMap(({ key, start, node }) =>
    strands.get(key)?.isContested
      ? [[lineStart(text, start), endOf(node)]]
      : contestedIn(text, node, getOwn(value, key), merge)
  );
}
