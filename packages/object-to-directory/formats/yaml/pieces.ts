// Turns one member of a YAML block into a part's text and a layout, and back.
import type { YamlMember } from "@dirobj/directory-to-object/internal";
import { lineEnd, lineStart } from "../../syntax/lines.ts";
import {
  evenlyToMargin,
  findOddities,
  fromMargin,
  isEvenlyIndented,
  type Oddities,
  toMargin,
} from "../../syntax/margin.ts";
import { countLead, linesOf, type Piece, textOf } from "../../syntax/parts.ts";
import { USUAL_BLOCK } from "./block_strings.ts";
import { positionsIn } from "./outline.ts";

export const USUAL = {
  frame: { start: "", margin: "", end: "" },
  shared: { gap: "", quote: "", bare: false, space: " ", indent: "  ", listIndent: "  " },
  // `inside` counts the comment lines that follow the key. `beside` puts the first of them on the key's line.
  own: { as: "", inside: 0, beside: false, below: false, hang: "  ", trail: "", odd: {} as Oddities, ...USUAL_BLOCK },
};
const USUAL_LAYOUT = { ...USUAL.shared, ...USUAL.own };
type YamlLayout = typeof USUAL_LAYOUT;

const PROPERTIES = /^(?:[!&]\S*(?:[ \t]+|$))+/;
const KEY = /^(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|[^\s"'[{|>#](?:[^#]|(?<=\S)#)*?)[ \t]*:(?:\s|$)|^\? /;

const isNumeric = (key: string): boolean => /^\.?\d[\w.+-]*$/.test(key);

/** Quotes a key that some parsers would not read as a string. With `bare`, a numeric key stays unquoted. */
function spellKey(key: string, quote: string, bare: boolean): string {
  const isTyped = isNumeric(key) ? !bare : /^(?:true|false|null|yes|no|on|off|\.inf|\.nan)$/i.test(key);
  if (quote === "" && !isTyped && /^[\p{L}\p{N}_/$.(][^:#\p{C}]*(?<!\s)$/u.test(key)) return key;
  return quote === "'" && !/\p{C}/u.test(key) ? `'${key.replaceAll("'", "''")}'` : JSON.stringify(key);
}

/** Which layout field indents a part's lines, and whether the part starts with a line of only a tag or an anchor. */
function shapeOf(lines: readonly string[]): { field: "indent" | "listIndent" | "hang"; hasHead: boolean } {
  const lead = countLead(lines);
  const first = (lines[lead] ?? "").trimStart();
  const hasHead = PROPERTIES.test(first) && /^(?:#|$)/.test(first.replace(PROPERTIES, ""));
  const rest = lines.slice(lead + 1);
  const line = (hasHead ? rest[countLead(rest)] ?? "" : first).trimStart().replace(PROPERTIES, "");
  return { field: /^-(?:\s|$)/.test(line) ? "listIndent" : KEY.test(line) ? "indent" : "hang", hasHead };
}

/**
 * How many of a part's lines go above its key, whether the next goes on the key's line, and each line's indentation.
 */
function arrange(lines: readonly string[], layout: YamlLayout, margin: string, isItem: boolean): {
  above: number;
  isOnKeyLine: boolean;
  indentOf(index: number): string;
} {
  const lead = countLead(lines);
  const above = Math.max(0, lead - layout.inside);
  const { field, hasHead } = shapeOf(lines);
  const startsThere = hasHead || (lead < lines.length && !layout.below && (isItem || field === "hang"));
  const isOnKeyLine = above < lead ? layout.beside : startsThere;
  // A scalar's continuation lines are already indented in the part, unless they were typed without indentation.
  const isIndented = field === "hang" && isOnKeyLine && above === lead &&
    !lines.slice(lead + 1).some((line) => /^[^\s\]}#]/.test(line));
  const indent = margin + (isIndented ? "" : layout[field] || (field === "listIndent" && !isItem ? "" : "  "));
  return {
    above,
    isOnKeyLine,
    indentOf: (index) => index < above ? margin : index === above && isOnKeyLine ? "" : indent,
  };
}

export function render({ key, text, layout: given, isRaw }: Piece, margin: string, isItem: boolean): string {
  if (isRaw) return text;
  const layout = given as YamlLayout;
  const own = linesOf(
    text.replace(/^((?:[ \t]*(?:#.*)?\n)*)---(?:[ \t]*\n|[ \t]+(?=#))/, "$1").replace(/(?<=^|\n)\.\.\.\n$/, ""),
  );
  const { above, isOnKeyLine, indentOf } = arrange(own, layout, margin, isItem);
  const lines = fromMargin(own, indentOf, layout.odd);
  const head = margin + (isItem ? "-" : `${layout.as || spellKey(key, layout.quote, layout.bare)}:`);
  lines.splice(above, Number(isOnKeyLine), head + (isOnKeyLine ? layout.space + lines[above] : layout.trail));
  return textOf(lines);
}

function cutByLines(text: string, member: YamlMember, [from, to]: number[], margin: string, isItem: boolean): Piece {
  const { key, start, node, afterIndicator } = member;
  const above = linesOf(text.slice(from, lineStart(text, start)));
  const [rest = "", ...later] = linesOf(text.slice(afterIndicator, to));
  const onKeyLine = rest.replace(/^[ \t]+/, "");
  const originals = [...above, ...onKeyLine === "" ? [] : [onKeyLine], ...later];
  const [lead, { field, hasHead }] = [countLead(originals), shapeOf(originals)];
  const valueStart = node.block ? node.members[0]!.start : node.start;
  const column = valueStart - lineStart(text, valueStart) - margin.length;
  const isOnKeyLine = valueStart <= lineEnd(text, afterIndicator!);
  const written = text.slice(start, afterIndicator! - 1);
  const quote = /^["']?/.exec(written)![0];
  const layout: Partial<YamlLayout> = isItem ? {} : { quote };
  if (!isItem && isNumeric(key)) layout.bare = quote === "";
  if (!isItem && written !== spellKey(key, quote, true)) layout.as = written;
  if (onKeyLine === "") layout.trail = rest;
  else layout.space = rest.slice(0, -onKeyLine.length);
  if ((node.block || !isOnKeyLine) && column >= 0) layout[field] = " ".repeat(column);
  layout.inside = lead - above.length;
  layout.beside = onKeyLine.startsWith("#");
  layout.below = onKeyLine === "" && lead === above.length && later.length > 0 && !hasHead &&
    (isItem || field === "hang");
  const full = Object.assign({ ...USUAL_LAYOUT }, layout);
  const { indentOf } = arrange(originals, full, margin, isItem);
  const lines = originals.map((line, index) => toMargin(line, indentOf(index)));
  full.odd = layout.odd = findOddities(lines, originals, indentOf);
  const [own, region] = [textOf(lines), text.slice(from, to)];
  const isExact = render({ key, text: own, layout: full }, margin, isItem) === region;
  return isExact
    ? { key, text: own, layout: layout as Piece["layout"] }
    : { key, text: region, layout: {}, isRaw: true };
}

/** Cuts out one member. An evenly indented block is unindented in one step, which is faster than `cutByLines`. */
export function cutPiece(
  text: string,
  member: YamlMember,
  [from, to]: [number, number],
  margin: string,
  isItem: boolean,
): Piece {
  const { node } = member;
  const middle = node.block ? lineEnd(text, node.members[0]!.start) + 1 : to;
  if (middle < to) {
    const head = cutByLines(text, member, [from, middle], margin, isItem);
    const { field } = shapeOf(linesOf(head.text));
    const indent = field === "hang" || head.isRaw ? undefined : head.layout[field];
    const lines = text.slice(middle - 1, to);
    const tail = indent !== undefined && isEvenlyIndented(lines, margin + indent)
      ? evenlyToMargin(lines, margin + indent)
      : undefined;
    if (tail !== undefined && !tail.endsWith("\n...\n") && Object.keys(head.layout.odd!).length === 0) {
      const own = head.text.slice(0, -1) + tail;
      const isOnlyMoved = ![`\n${head.text}`, tail].some((lines) => /\n(?:---|\.\.\.|%|\ufeff)/.test(lines));
      return {
        key: head.key,
        text: own,
        layout: head.layout,
        isOnlyMoved,
        inside: () => positionsIn(own, head.text.length - 1, node, text),
      };
    }
  }
  return cutByLines(text, member, [from, to], margin, isItem);
}

/**
 * Leaves out the first two lines of content, which decide the part's layout, and all from the last line of content on.
 */
export function middleOf(text: string): [number, number] | undefined {
  const head = /^(?:(?:[ \t]*(?:#.*)?\n)*(?!---|%)[^\n]+\n){2}/.exec(text.slice(0, 4096))?.[0];
  if (!head || shapeOf(linesOf(head)).field === "hang") return undefined;
  let end = text.length;
  do end = text.lastIndexOf("\n", end - 2) + 1; while (
    end > head.length && /^(?:\s*(?:#|$)|\.\.\.)/.test(text.slice(end, text.indexOf("\n", end)))
  );
  return [head.length, end];
}
