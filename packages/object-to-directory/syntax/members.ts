// Takes a container's text apart into members, each with its comments and spacing, and puts it together again. Edits,
// moves and splits all use this, for block containers and for containers between brackets.
import type { SyntaxMember, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { indexOfMember } from "@dirobj/directory-to-object/internal";
import { type Commented, leadStart, skip, trailEnd, withComment } from "./comments.ts";
import { columnOf, lineStart } from "./lines.ts";

/** A member's text, in the order in which it is written. */
export interface Member {
  /** The member's position in the old text. A new member has none. */
  readonly written?: SyntaxMember | undefined;
  /** The space and the headings before it. */
  readonly above: string;
  /** The member's own comments before it and, in a block, its indentation. */
  readonly lead: string;
  /** From its key to the end of its value. */
  readonly body: string;
  readonly beforeComma?: string | undefined;
  /** Its own comments after it. */
  readonly trail: string;
}

export interface Members {
  /** Laid out by lines, and not between brackets. */
  readonly isBlock: boolean;
  /** `opening` has the headings before the first member, and `closing` the text after the last. Both always stay. */
  readonly opening: string;
  readonly members: readonly Member[];
  readonly closing: string;
  readonly hasLastComma?: boolean;
}

/** A value with its container and its member in that container. The root has neither. */
export interface Place<Node extends SyntaxNode = SyntaxNode> {
  readonly node: Node;
  readonly parent?: Node;
  readonly member?: Node["members"][number];
  /** The offset at which the search for the comments above the value stops. */
  readonly floor: number;
}

/** The place of a container's member, by index or by key. */
export function placeIn<Node extends SyntaxNode>(holder: Place<Node>, key: string | number): Place<Node> | undefined {
  const parent = holder.node;
  const index = typeof key === "number" ? key : indexOfMember(parent, key);
  const member: SyntaxMember | undefined = parent.members[index];
  const first = parent.block ? holder.member?.afterIndicator ?? 0 : parent.start + 1;
  return member && { node: member.node as Node, parent, member, floor: parent.members[index - 1]?.node.end ?? first };
}

/** The start of the run of blank lines and comments that ends above `offset`. */
export function topOf(source: Commented, offset: number, floor: number): number {
  let top = lineStart(source.text, offset);
  for (let above; top > floor && (above = lineStart(source.text, top - 1)) >= floor; top = above) {
    if (skip(source, above, "[ \\t]*©?[ \\t]*\\n") === above) break;
  }
  return top;
}

const bodyEnd = ({ node, afterIndicator = 0 }: SyntaxMember): number => Math.max(node.end, afterIndicator);

/** The end of the last line that belongs to a member of a block. */
export function blockEnd(source: Commented, member: SyntaxMember): number {
  return trailEnd(source, bodyEnd(member), columnOf(source.text, member.start));
}

/** The members, and the range of the text that they were read from. */
type PlacedMembers = Members & { readonly start: number; readonly end: number };

function readLines(source: Commented, { members }: SyntaxNode, floor: number): PlacedMembers {
  const { text } = source;
  // In a YAML list item such as `- a: 1`, the first member shares its line with the dash.
  const hasOwnLine = text.slice(lineStart(text, members[0]!.start), members[0]!.start).trim() === "";
  const start = hasOwnLine ? topOf(source, members[0]!.start, floor) : members[0]!.start;
  let offset = start;
  const all = members.map((written, index): Member => {
    const from = offset;
    const lead = Math.max(from, lineStart(text, leadStart(source, from, written.start, () => members)));
    const end = bodyEnd(written);
    offset = blockEnd(source, written) + 1;
    return {
      written,
      above: text.slice(from, lead),
      lead: index > 0 || hasOwnLine ? text.slice(lead, written.start) : " ".repeat(columnOf(text, start)),
      body: text.slice(written.start, end),
      trail: text.slice(end, offset - 1),
    };
  });
  const [opening, end] = [all[0]!.above, Math.min(offset, text.length)];
  return { isBlock: true, opening, members: all.with(0, { ...all[0]!, above: "" }), closing: "", start, end };
}

function readBrackets(source: Commented, node: SyntaxNode): PlacedMembers {
  const { text } = source;
  let [offset, opening] = [node.start + 1, ""];
  const members = node.members.map((written, index): Member => {
    const lead = leadStart(source, offset, written.start);
    let above = text.slice(offset, lead);
    if (index === 0 && /\S/.test(above)) {
      [, opening, above] = /^([^]*?)(\n?[ \t]*)$/.exec(above) as unknown as [string, string, string];
    }
    const { end } = written.node;
    const comma = skip(source, end, "(?:\\s|(?=(©))\\1)*,");
    offset = skip(source, comma, "(?:[ \\t]*(?=(©))\\1)*(?=[ \\t]*\\n)");
    const beforeComma = comma > end ? text.slice(end, comma - 1) : undefined;
    const [own, body, trail] = [
      text.slice(lead, written.start),
      text.slice(written.start, end),
      text.slice(comma, offset),
    ];
    return { written, above, lead: own, body, beforeComma, trail };
  });
  const [start, end, hasLastComma] = [node.start + 1, node.end - 1, members.at(-1)?.beforeComma !== undefined];
  return { isBlock: false, opening, members, closing: text.slice(offset, end), hasLastComma, start, end };
}

/** Takes a container apart. The result of {@linkcode joinMembers} replaces the text from `start` to `end`. */
export function readMembers(source: Commented, node: SyntaxNode, floor = 0): PlacedMembers {
  if (!node.block) return readBrackets(source, node);
  const end = source.text.length;
  return node.members.length > 0
    ? readLines(source, node, floor)
    : { isBlock: true, opening: "", members: [], closing: "", start: end, end };
}

/** A value's range. A block that starts with its first member also includes that member's comments, and the last's. */
export function extentOf(source: Commented, { node, member }: Place): { start: number; end: number } {
  if (!member || !node.block || node.start !== node.members[0]?.start) return node;
  const start = skip(source, topOf(source, node.start, member.afterIndicator ?? 0), "\\s*");
  return { start: start <= member.start ? node.start : start, end: blockEnd(source, node.members.at(-1)!) };
}

function endsInLineComment(text: string): boolean {
  const last = /[#/]/.test(text) ? [...text.matchAll(withComment("©", { text }, "g"))].at(-1) : undefined;
  return last !== undefined && !last[0].startsWith("/*") && last.index + last[0].length === text.length;
}

/**
 * Puts a container together again. Whatever would follow a line comment on its line moves to a new line with `indent`.
 */
export function joinMembers({ isBlock, opening, members, closing, hasLastComma }: Members, indent = ""): string {
  if (isBlock) {
    return opening + members.map((each) => `${each.above}${each.lead}${each.body}${each.trail}\n`).join("") + closing;
  }
  let [result, isInComment] = [opening, endsInLineComment(opening)];
  function append(text: string, mayBeComment = true): void {
    if (text === "") return;
    result += isInComment && !/^[ \t]*\n/.test(text) ? `\n${indent}${text.trimStart()}` : text;
    isInComment = mayBeComment && endsInLineComment(text);
  }
  for (const [index, { above, lead, body, beforeComma = "", trail }] of members.entries()) {
    append(above + lead);
    append(body, false);
    append(index < members.length - 1 || hasLastComma ? `${beforeComma},` : beforeComma.trimEnd());
    append(trail);
  }
  if (result !== "" || /\S/.test(closing)) append(closing);
  return isInComment ? `${result}\n${indent}` : result;
}
