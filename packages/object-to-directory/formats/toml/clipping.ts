// Cuts a TOML value out, and pastes it under other keys. A table consists of all the statements under its keys.
import type { Clipping, Document, Splice } from "@dirobj/directory-to-object/interfaces";
import type { TomlRoot, TomlStatement } from "@dirobj/directory-to-object/internal";
import { commentLines, cutComments, pasteComments, pasteInline, placeAt } from "../../syntax/clipping.ts";
import { commentBeside, commentsIn } from "../../syntax/comments.ts";
import type { Place } from "../../syntax/members.ts";
import { lineEnd, lineStart } from "../../syntax/lines.ts";
import { insertion } from "../../syntax/splice.ts";
import { Statements } from "../../syntax/statements.ts";
import { writeKeys } from "./write.ts";

interface TomlClipping extends Clipping {
  /** For a table or an array of tables: its own pairs, and its sections with `prefix` before each header's keys. */
  readonly table?: { readonly pairs: string; readonly isArray: boolean; sections(prefix: string): string };
}

const statementsByRoot = new WeakMap<TomlRoot, Statements<TomlStatement>>();

/** A value's place. `own` has the statements that define the value, and `all` has those of the whole text. */
type Located = Place & { readonly own: readonly TomlStatement[]; readonly all: Statements<TomlStatement> };

function locate({ text, positions }: Document, keys: readonly string[]): Located | undefined {
  const root = positions(text) as TomlRoot;
  if (!statementsByRoot.has(root)) statementsByRoot.set(root, new Statements({ text }, root.statements));
  const [place, all] = [placeAt(root, keys), statementsByRoot.get(root)!];
  const own = place ? all.of(place.member ?? { start: 0, node: root }) : [];
  // The comments above a statement come after the statement before it, which may belong to another table.
  return place && { ...place, floor: own[0]?.floor ?? place.floor, own, all };
}

const namesIn = (path: TomlStatement["path"]): string[] => path.filter((step) => typeof step === "string");
const besideOf = ({ beside }: Clipping): string => beside ? ` ${beside}` : "";

function cutTable(text: string, { node, parent, own: statements, all }: Located, depth: number): TomlClipping {
  const [first] = statements;
  const header = statements.find(({ isHeader, path }) => isHeader && path.length === depth);
  const dropped = first ? namesIn(first.path.slice(0, depth)).length : 0;
  const pairs: string[] = [];
  const sections: ((prefix: string) => string)[] = [];
  let isInSection = false;
  for (const [index, statement] of statements.entries()) {
    const { isHeader, path, keys, start, end, floor } = statement;
    const isNext = index > 0 ? statements[index - 1]!.end === floor : depth === 0;
    const from = isNext ? floor && lineEnd(text, floor) + 1 : all.top(start);
    // The keys that lead down to the table are in the header, or before the dots of a pair that stands above it.
    const skipped = Math.max(0, dropped - (namesIn(path).length - keys.length));
    const [head, rest] = [text.slice(from, keys[0]!.start), keys[skipped]?.start ?? keys.at(-1)!.end];
    const tail = `${text.slice(rest, lineEnd(text, end))}\n`;
    if (isHeader) isInSection = statement !== header;
    if (statement === header) continue;
    if (!isInSection || skipped > 0 && !isHeader) pairs.push(head + tail);
    else {
      const blank = isHeader && !isNext && start > 0 ? "\n" : "";
      const joint = (prefix: string): string => !isHeader ? "" : prefix && keys[skipped] ? `${prefix}.` : prefix;
      sections.push((prefix) => blank + head + joint(prefix) + tail);
    }
  }
  const closing = depth === 0 ? text.slice(statements.length > 0 ? lineEnd(text, statements.at(-1)!.end) + 1 : 0) : "";
  const lead = header ? all.top(header.start) : 0;
  const table = {
    pairs: pairs.join(""),
    isArray: node.kind === "array",
    sections: (prefix: string) => sections.map((write) => write(prefix)).join("") + closing,
  };
  // A heading above the first table of an array stands outside that array, and does not move with its items.
  const opensArray = parent?.kind === "array" && parent.members[0]!.node === node;
  return {
    headings: opensArray ? [] : commentsIn({ text }, header?.floor ? lineEnd(text, header.floor) : 0, lead),
    above: commentsIn({ text }, lead, header?.start ?? 0),
    beside: header && commentBeside({ text }, header.end),
    text: table.pairs + table.sections(""),
    mayHaveComments: true,
    table,
  };
}

export function cutToml(document: Document, keys: readonly string[]): TomlClipping | undefined {
  const [{ text }, place] = [document, locate(document, keys)];
  if (!place) return undefined;
  const { block, start, end, kind } = place.node;
  // Not unindented, because the leading spaces in a multi-line string are part of its value.
  if (!block) {
    return { ...cutComments({ text }, place), text: text.slice(start, end), mayHaveComments: kind !== "scalar" };
  }
  return place.own.length > 0 || keys.length === 0 ? cutTable(text, place, keys.length) : undefined;
}

/** The start of the line after the last pair in the statement's section or, without a statement, in the top section. */
function afterPairs(text: string, all: Located["all"], statement: TomlStatement | undefined): number {
  let last = statement;
  for (let next; (next = all.at(last?.end ?? 0)) && !next.isHeader;) last = next;
  return last ? lineEnd(text, last.end) + 1 : 0;
}

/** Removes a value's statements. The comments of its own pair or header are returned, to go above the new value. */
function clear(text: string, { own, all, member }: Located): { removals: Splice[]; comments: string } {
  const comments = all.commentsOf(member!);
  const removals = own.map(({ start, end, floor, isHeader }) => {
    const top = comments && start === (member!.node.header ?? member!).start ? all.top(start) : lineStart(text, start);
    const blanks = isHeader ? /(?<=\n)\n*$/.exec(text.slice(floor, top))?.[0].length ?? 0 : 0;
    return { start: top - blanks, end: lineEnd(text, end) + 1, text: "" };
  });
  return { removals, comments };
}

function pasteTable(text: string, place: Located, depth: number, clipping: TomlClipping): Splice[] | undefined {
  const { pairs, sections, isArray } = clipping.table!;
  const beside = besideOf(clipping);
  if (depth === 0) {
    const lead = commentLines(clipping) + (beside && `${clipping.beside}\n`);
    return [{ start: 0, end: text.length, text: lead + clipping.text!.replace(/^\n+/, "") }];
  }
  const { own: [first], all } = place;
  if (!first) return undefined;
  const { removals, comments } = clear(text, place);
  const path = first.path.slice(0, depth);
  const prefix = writeKeys(namesIn(path));
  const isItem = typeof path.at(-1) === "number";
  const needsHeader = !isArray && (isItem || pairs !== "" || beside !== "" || sections(prefix) === "");
  const header = needsHeader ? `${isItem ? `[[${prefix}]]` : `[${prefix}]`}${beside}\n` : "";
  const body = comments + commentLines(clipping) + (header + pairs + sections(prefix)).replace(/^\n+/, "");
  const at = first.isHeader
    ? comments ? all.top(first.start) : lineStart(text, first.start)
    : afterPairs(text, all, first);
  const opening = at === 0 || (first.isHeader && text[at - 2] !== "\n") ? "" : at > text.length ? "\n\n" : "\n";
  return [...removals, insertion(Math.min(at, text.length), opening + body)];
}

/** Pastes an inline value over a table's statements, which give way to one pair. */
function pastePair(text: string, place: Located, depth: number, clipping: Clipping): Splice[] | undefined {
  const { own: [first], all, parent } = place;
  if (!first || parent?.kind !== "object") return undefined;
  const [names, top] = [namesIn(first.path.slice(0, depth)), lineStart(text, first.start)];
  const { removals, comments } = clear(text, place);
  const pair = (keys: string): string =>
    `${comments}${commentLines(clipping)}${keys} = ${clipping.text}${besideOf(clipping)}\n`;
  const added = !first.isHeader
    ? insertion(top, pair(text.slice(top, first.keys.at(depth - first.path.length - 1)!.end)))
    : parent.header || depth === 1
    ? insertion(afterPairs(text, all, parent.header && all.at(parent.header.start)), pair(writeKeys(names.slice(-1))))
    : insertion(top, `\n[${writeKeys(names.slice(0, -1))}]\n${pair(writeKeys(names.slice(-1)))}`);
  return [added, ...removals];
}

export function pasteToml(document: Document, keys: readonly string[], clipping: TomlClipping): Splice[] | undefined {
  const [{ text }, place] = [document, locate(document, keys)];
  if (!place) return undefined;
  if (clipping.table) return pasteTable(text, place, keys.length, clipping);
  const { node, parent, own: [statement] } = place;
  if (node.block && clipping.text !== undefined) return pastePair(text, place, keys.length, clipping);
  if (node.block) return pasteComments({ text }, parent ? statement?.start ?? 0 : 0, undefined, clipping);
  const value = clipping.text === undefined ? [] : [{ start: node.start, end: node.end, text: clipping.text }];
  if (statement || parent!.kind === "array") {
    return [...pasteInline({ text }, place, { ...clipping, text: undefined }), ...value];
  }
  // TOML 1.0 allows no line break in an inline table, so comments cannot go there.
  return value.length === 0 && (clipping.above.length > 0 || clipping.beside !== undefined) ? undefined : value;
}
