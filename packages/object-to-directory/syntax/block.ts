// Rebuilds a collection that is laid out by lines. Each member keeps the comments above it.
import type { SyntaxMember, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { leadOf } from "./comments.ts";
import { columnOf, lineEnd, lineStart } from "./lines.ts";
import type { Item } from "./members.ts";

const BLANK_LINES = /^(?: *\n)*/;

/** Where the collection's text starts: at the comments above its first member, if those come after `floor`. */
export function blockStart(text: string, node: SyntaxNode, floor: number): number {
  const { start } = node.members[0]!;
  return lineStart(text, start) < floor ? start : lineStart(text, leadOf(text, floor, start).start);
}

/** The whole lines above each member. */
export function leadsOf(text: string, node: SyntaxNode, start: number): Map<SyntaxMember, string> {
  let offset = start;
  return new Map(node.members.map((member) => {
    const lead = text.slice(offset, Math.max(offset, lineStart(text, member.start)));
    offset = lineEnd(text, member.node.end) + 1;
    return [member, lead];
  }));
}

/** Hands the headings above removed members to the next that stays. Returns those that have no such member. */
function passOnHeadings(text: string, leads: Map<SyntaxMember, string>, items: readonly Item[]): string {
  const kept = new Set(items.map((item) => item.old));
  let orphans = "";
  for (const [member, lead] of leads) {
    if (kept.has(member)) {
      leads.set(member, orphans + lead);
      orphans = "";
    } else if (lead.includes("#")) {
      const from = lineStart(text, member.start) - lead.length;
      const headings = text.slice(from, lineStart(text, leadOf(text, from, member.start).start));
      if (headings.includes("#")) orphans += headings;
    }
  }
  return orphans;
}

/** Whose blank lines an item gets. The first member's stay at the top, and a new one copies a neighbour. */
function spacingModel(members: readonly SyntaxMember[], { old }: Item, index: number): SyntaxMember {
  if (index > 0 && old && old !== members[0]) return old;
  return members[Math.min(index, members.length - 1)]!;
}

/** The text from `start` to the end of the node's last line. `write` gives a member from its key or dash on. */
export function rebuildBlock(
  text: string,
  node: SyntaxNode,
  start: number,
  items: readonly Item[],
  write: (item: Item) => string,
): string {
  const indent = " ".repeat(columnOf(text, node.members[0]!.start));
  const ownLeads = leadsOf(text, node, start);
  const leads = new Map(ownLeads);
  const orphans = passOnHeadings(text, leads, items);
  const predecessors = new Map(node.members.map((member, index) => [member, node.members[index - 1]]));
  /** The header of the last one in the member before. */
  let endsInBlockScalar: string | undefined;
  // A comment that is indented as far as a block scalar above it would become part of that.
  const outdent = (lead: string): string =>
    endsInBlockScalar
      ? lead.replace(/^ +(?=#)/gm, (spaces) => spaces.slice(0, indent.length)).replace(/^ +$/gm, "")
      : lead;

  function leadFor(item: Item, index: number): string {
    const lead = item.old ? leads.get(item.old)! : "";
    if (item.old && predecessors.get(item.old) === items[index - 1]?.old) return lead;
    // A heading that it has taken over stays apart from what is above.
    if (item.old && lead !== ownLeads.get(item.old) && !endsInBlockScalar) return lead;
    const [blanks] = BLANK_LINES.exec(leads.get(spacingModel(node.members, item, index))!)!;
    // After a block scalar, spaces and even blank lines may be a part of that.
    return (endsInBlockScalar ? endsInBlockScalar.includes("+") ? "" : blanks.replaceAll(" ", "") : blanks) +
      outdent(lead.replace(BLANK_LINES, ""));
  }

  let result = "";
  for (const [index, item] of items.entries()) {
    const body = write(item);
    result += `${leadFor(item, index)}${indent}${body}\n`;
    endsInBlockScalar = body.match(/\s[|>][-+\d]*(?=(?: +#.*)?\n)/g)?.at(-1);
  }
  result = (result + outdent(orphans)).slice(0, -1);
  // After a dash, the first line is begun already.
  return start === lineStart(text, start) ? result : result.trimStart();
}
