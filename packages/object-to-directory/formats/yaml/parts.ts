// How the members of a YAML block, and the documents of a file, are kept as files of a split.
import type { Document } from "@dirobj/directory-to-object/interfaces";
import type { YamlMember, YamlNode } from "@dirobj/directory-to-object/internal";
import { readMembers } from "../../syntax/members.ts";
import { reindent, unitOf } from "./indentation.ts";
import { endsInBlockScalar } from "./patch.ts";
import { references } from "./references.ts";
import { boundsOf, joinDocuments } from "./stream.ts";
import { mergeSources } from "./nodes.ts";
import { positionsIn } from "./outline.ts";
import { blockStrings, isBlockHead, USUAL_BLOCK } from "./block_strings.ts";
import { lineEnd, lineStart } from "../../syntax/lines.ts";
import {
  countLead,
  type Cut,
  cutLines,
  type Cutter,
  isBlank,
  isIndentation,
  isSpace,
  linesOf,
  type PartSyntax,
  type Piece,
  type TextChecks,
  textOf,
} from "../../syntax/parts.ts";
import {
  evenlyToMargin,
  findOddities,
  fromMargin,
  isEvenlyIndented,
  type Oddities,
  toMargin,
} from "../../syntax/margin.ts";

const USUAL = {
  frame: { start: "", margin: "", end: "" },
  shared: { gap: "", quote: "", bare: false, space: " ", indent: "  ", listIndent: "  " },
  // `inside` counts the comment lines that follow the key. `beside` puts the first of them on the key's line.
  own: { as: "", inside: 0, beside: false, below: false, hang: "  ", trail: "", odd: {} as Oddities, ...USUAL_BLOCK },
};
const USUAL_LAYOUT = { ...USUAL.shared, ...USUAL.own };
type YamlLayout = typeof USUAL_LAYOUT;

type Positions = () => YamlNode | undefined;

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

function render({ key, text, layout: given, isRaw }: Piece, margin: string, isItem: boolean): string {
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
function cutPiece(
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
      const isOnlyMoved = !/^(?:---|\.\.\.|%|\ufeff)/m.test(own);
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
function middleOf(text: string): [number, number] | undefined {
  const head = /^(?:(?:[ \t]*(?:#.*)?\n)*(?!---|%)[^\n]+\n){2}/.exec(text.slice(0, 4096))?.[0];
  if (!head || shapeOf(linesOf(head)).field === "hang") return undefined;
  let end = text.length;
  do end = text.lastIndexOf("\n", end - 2) + 1; while (
    end > head.length && /^(?:\s*(?:#|$)|\.\.\.)/.test(text.slice(end, text.indexOf("\n", end)))
  );
  return [head.length, end];
}

const isBound = ({ isMerge, keyNode }: YamlMember): boolean => isMerge || keyNode?.kind === "alias";

/** An anchor on a key would end up hidden in `.dirobj`, and a file with only an alias would tell its reader nothing. */
function isSlight({ keyNode, node }: YamlMember): boolean {
  if (!keyNode) return false;
  return keyNode.anchor !== undefined || node.kind === "alias" || (node.kind === "scalar" && node.anchor !== undefined);
}

/** Whether a text has only comments, directives, document markers, tags and anchors. */
function holdsNoValue(text: string): boolean {
  return text.split(/[\r\n]/).every((line) =>
    line.startsWith("%") ||
    line.replace(/(?:^|\s)#[^]*/, "").split(/\s/).every((word) => /^(?:---|\.\.\.|[!&].*|)$/.test(word))
  );
}

function checksFor(reader: Document): TextChecks {
  const isOneKey = (text: string): boolean =>
    (reader.positions(`${/(?<=\n) *(?=.*$)/.exec(text)?.[0] ?? ""}${text}: 0\n`)?.members.length ?? 1) === 1;
  return {
    start: holdsNoValue,
    margin: isIndentation,
    end: holdsNoValue,
    gap: isBlank,
    quote: (text) => /^["']?$/.test(text),
    space: isSpace,
    indent: isIndentation,
    listIndent: isIndentation,
    as: isOneKey,
    hang: isIndentation,
    trail: isSpace,
    odd: isIndentation,
    head: isBlockHead,
    depth: isIndentation,
    pads: isIndentation,
  };
}

function newBlockCutter(reader: Document, isArray: boolean): Cutter {
  function cut(text: string, positions = reader.positions(text)): Cut | undefined {
    const root = positions as YamlNode | undefined;
    if (root?.kind !== (isArray ? "array" : "object") || !root.block || root.isStream || root.underKey) {
      return undefined;
    }
    const { members } = root;
    const margin = text.slice(lineStart(text, members[0]!.start), members[0]!.start);
    if (margin.trim() !== "") return undefined;
    // A load lets a file override a merged key only if the merged mapping comes from another part.
    const hasMerge = mergeSources(root).some(({ kind, target }) => kind !== "alias" || target);
    const { pieces, frame } = cutLines(
      { text },
      readMembers({ text, comment: /#.*/ }, root),
      ({ written }, from, to) => ({
        ...cutPiece(text, written!, [from, to], margin, isArray),
        isTied: hasMerge || isBound(written!),
        isSlight: isSlight(written!),
      }),
    );
    return { pieces, frame: { start: frame.start!, margin, end: frame.end! } };
  }

  function join({ pieces, frame }: Cut): string {
    const { start, margin, end } = frame as typeof USUAL.frame;
    // Blank lines at the end of a part may belong to a block scalar, and adding more would change that string.
    const members = pieces.map((piece, index) =>
      (index > 0 && !pieces[index - 1]!.text.endsWith("\n\n") ? piece.layout.gap : "") + render(piece, margin, isArray)
    );
    return start + (members.join("") || (isArray ? "[]\n" : "{}\n")) + end;
  }

  return {
    usual: USUAL,
    checks: checksFor(reader),
    cut,
    cutPiece: ({ text, inside }) => cut(text, (inside as Positions | undefined)?.()),
    join,
  };
}

/** Cuts a file into its documents. A `---` with more text on its line stays in the part. */
function newStreamCutter(reader: Document): Cutter {
  return {
    usual: { frame: { stream: false, marker: false }, shared: {}, own: {} },
    checks: {},
    cut(text) {
      const root = reader.positions(text) as YamlNode | undefined;
      if (!root?.isStream) return undefined;
      const starts = [0, ...boundsOf(text, root).slice(1).map(({ start }) => start)];
      const pieces = starts.map((start, index) => {
        const part = text.slice(start, starts[index + 1]);
        const bare = part.replace(/^---\n/, "");
        return { key: String(index), text: joinDocuments([bare], true) === part ? bare : part, layout: {} };
      });
      return { pieces, frame: { stream: true, marker: text.startsWith("---\n") } };
    },
    join: ({ pieces, frame }) => joinDocuments(pieces.map(({ text }) => text), frame.marker === true),
  };
}

export const yamlParts: PartSyntax = {
  newCutter: (reader, isArray, isStream) => isStream ? newStreamCutter(reader) : newBlockCutter(reader, isArray),
  indentation: { unitOf, reindent },
  middleOf,
  strings: blockStrings,
  references,
  isOpenEnded: endsInBlockScalar,
  settingsFor: (start) => /^%YAML 1\.1\s/m.test(start) ? { yamlVersion: "1.1" } : {},
};
