// Rebuilds a container between brackets, in JSON, YAML or TOML. Each member keeps the comments around it.
import type { SyntaxMember, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { COMMENTS, leadOf } from "./comments.ts";
import { indentAt } from "./lines.ts";
import type { Item } from "./members.ts";

const TO_COMMA = new RegExp(`^(?:\\s|(?=(${COMMENTS.source}))\\1)*,`);
const REST_OF_LINE = new RegExp(`^(?:[ \\t]|(?=(${COMMENTS.source}))\\1)*(?=\\n)`);

/** What surrounds a member: `lead`, the member, `close`, any comma, `trail`. */
interface Frame {
  readonly lead: string;
  readonly close: string;
  readonly trail: string;
}

/** Writes a member. `indent` is that of its line, if it has one to itself. */
export type WriteItem = (item: Item, indent: string | undefined) => string;

function hasComment(trivia: string): boolean {
  return /\S/.test(trivia);
}

function endsInLineComment(trivia: string): boolean {
  const last = [...trivia.matchAll(COMMENTS)].at(-1);
  return last !== undefined && !last[0].startsWith("/*") && last.index + last[0].length === trivia.length;
}

function split(
  text: string,
  node: SyntaxNode,
): { frames: Map<SyntaxMember, Frame>; tail: string; endsInComma: boolean } {
  const frames = new Map<SyntaxMember, Frame>();
  let rest = text.slice(node.start + 1, node.members[0]?.start ?? node.end - 1);
  let endsInComma = false;
  for (const [index, member] of node.members.entries()) {
    const lead = rest;
    rest = text.slice(member.node.end, node.members[index + 1]?.start ?? node.end - 1);
    const toComma = TO_COMMA.exec(rest)?.[0] ?? "";
    const trail = REST_OF_LINE.exec(rest = rest.slice(toComma.length))?.[0] ?? "";
    rest = rest.slice(trail.length);
    endsInComma = toComma !== "";
    frames.set(member, { lead, close: toComma.slice(0, -1), trail });
  }
  return { frames, tail: rest, endsInComma };
}

/** The headings above removed members, by the next member that stays; `undefined` is the container's end. */
function orphanedComments(
  text: string,
  frames: Map<SyntaxMember, Frame>,
  items: readonly Item[],
): Map<SyntaxMember | undefined, string[]> {
  const kept = new Set(items.map((item) => item.old));
  const orphans = new Map<SyntaxMember | undefined, string[]>();
  let pending: string[] = [];
  for (const [member, { lead }] of frames) {
    const from = member.start - lead.length;
    if (!kept.has(member)) {
      const headings = text.slice(from, leadOf(text, from, member.start).start);
      if (hasComment(headings)) pending.push(headings.replace(/\n?[ \t]*$/, ""));
    } else if (pending.length > 0) {
      orphans.set(member, pending);
      pending = [];
    }
  }
  return orphans.set(undefined, pending);
}

/** The text for the whole of `node`, with `items` as its members. */
export function rebuildFlow(text: string, node: SyntaxNode, items: readonly Item[], write: WriteItem): string {
  const { frames, tail, endsInComma } = split(text, node);
  const orphans = orphanedComments(text, frames, items);
  const leads = [...frames.values()].map((frame) => frame.lead);
  const outerIndent = indentAt(text, node.start);
  const ownLine = leads.findLast((lead) => lead.includes("\n")) ??
    (leads.length === 0 && tail.includes("\n") ? `\n${outerIndent}  ` : undefined);
  const indent = ownLine === undefined ? undefined : /\n([ \t]*)[^\n]*$/.exec(ownLine)![1]!;
  const isAllLines = indent !== undefined && leads.every((lead) => lead.includes("\n"));
  const [first = "", second = /:\S/.test(text.slice(node.start, node.end)) ? "" : " "] = leads;
  const plainLead = (index: number): string =>
    isAllLines ? `\n${indent}` : (index === 0 ? first : second).replace(/\S[^]*/, "");

  let result = text[node.start]!;
  let isInComment = false;
  function append(part: string, isTrivia = true): void {
    if (part === "") return;
    if (isInComment && !part.startsWith("\n")) part = `\n${indent ?? outerIndent}${part.trimStart()}`;
    result += part;
    isInComment = isTrivia && hasComment(part) && endsInLineComment(part);
  }

  for (const [index, item] of items.entries()) {
    const frame = item.old && frames.get(item.old);
    if (item.old) orphans.get(item.old)?.forEach((comments) => append(comments));
    // Spaces on a shared line belong to the position, and line breaks and comments to the member.
    const keepsLead = frame &&
      (item.old === node.members[index] || /[\S\n]/.test(frame.lead) || (index > 0 && item.old !== node.members[0]));
    const lead = keepsLead ? frame.lead : plainLead(index);
    append(lead);
    append(write(item, lead.includes("\n") ? indent : undefined), false);
    const hasComma = index < items.length - 1 || endsInComma;
    append(hasComma ? frame?.close ?? "" : frame?.close.trimEnd() ?? "");
    if (hasComma) append(",", false);
    append(frame?.trail ?? "");
  }
  orphans.get(undefined)!.forEach((comments) => append(comments));
  if (result.length > 1 || hasComment(tail)) append(tail);
  append(text[node.end - 1]!, false);
  return result;
}

export function isEmptyFlow(text: string, node: SyntaxNode): boolean {
  return !node.block && node.members.length === 0 && !hasComment(text.slice(node.start + 1, node.end - 1));
}
