// The comments that a side has written. A merge that would drop one is not clean.
import type { SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { getOwn } from "@dirobj/directory-to-object/internal";
import { lineEnd } from "../syntax/lines.ts";

/** Outside the scalars of a built-in format, this is a comment. */
const ANY_COMMENT = /(?<![^\s,[{])(?:(?:#|;|\/\/).*|\/\*[^]*?\*\/)|^[ \t]*!.*/;

export function commentsOf(text: string, comment = ANY_COMMENT): RegExpExecArray[] {
  return [...text.matchAll(new RegExp(comment.source, "gm"))];
}

/** The node of a table or a section may end before its members do. */
export function endOf({ end, members, header }: SyntaxNode): number {
  const own = Math.max(end, header?.end ?? 0);
  return members.reduce((last, { node }) => members[0]!.start < end ? last : Math.max(last, endOf(node)), own);
}

function scalarsIn(node: SyntaxNode, found: SyntaxNode[] = []): SyntaxNode[] {
  if (node.kind === "scalar") found.push(node);
  for (const member of node.members) scalarsIn(member.node, found);
  return found;
}

/** Each comment with its offset. Space does not count, as a formatter changes it. */
export function remarksIn(text: string, root: SyntaxNode | undefined, comment: RegExp | undefined): [string, number][] {
  let [masked, offset] = ["", 0];
  for (const { start, end } of (root ? scalarsIn(root) : []).sort((a, b) => a.start - b.start)) {
    masked += text.slice(offset, start) + "x".repeat(end - start);
    offset = end;
  }
  return commentsOf(masked + text.slice(offset), comment).map((found) => [found[0].replace(/\s+/g, ""), found.index]);
}

/** Calls `mark` for each member that has one of the sorted offsets above it, beside it or inside it. */
export function markHolders(
  text: string,
  node: SyntaxNode,
  given: unknown,
  offsets: readonly number[],
  mark: (container: unknown, key: string) => void,
): void {
  const value = node.underKey === undefined ? given : getOwn(given, node.underKey);
  const left = offsets.toReversed();
  for (const [index, member] of node.members.entries()) {
    const end = Math.min(node.members[index + 1]?.start ?? Infinity, lineEnd(text, endOf(member.node)));
    const own = [];
    while (left.at(-1)! < end) own.push(left.pop()!);
    if (own.length === 0) continue;
    mark(value, member.key);
    markHolders(text, member.node, getOwn(value, member.key), own, mark);
  }
}
