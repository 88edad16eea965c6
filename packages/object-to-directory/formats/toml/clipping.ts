// Cuts a TOML value out, and puts it in under other keys. A table is all the statements below its keys.
import type { Clipping, Document, Splice } from "@dirobj/directory-to-object/interfaces";
import type { TomlRoot, TomlStatement } from "@dirobj/directory-to-object/internal";
import { commentLines, cutComments, pasteComments, pasteInline, placeAt } from "../../syntax/clipping.ts";
import { commentBeside, commentsIn, leadStart } from "../../syntax/comments.ts";
import type { Place } from "../../syntax/members.ts";
import { lineEnd, lineStart } from "../../syntax/lines.ts";
import { insertion } from "../../syntax/splice.ts";
import { writeKeys } from "./write.ts";

interface TomlClipping extends Clipping {
  /** Of a table, or an array of them: its own pairs, and its sections under the keys that it is given. */
  readonly table?: { readonly pairs: string; readonly isArray: boolean; sections(prefix: string): string };
}

const byPath = new WeakMap<TomlRoot, Map<string, TomlStatement[]>>();

function statementsBelow(root: TomlRoot, keys: readonly string[]): readonly TomlStatement[] {
  if (!byPath.has(root)) {
    const lists = new Map<string, TomlStatement[]>();
    for (const statement of root.statements) {
      for (let length = 0; length <= statement.path.length; length++) {
        const mark = JSON.stringify(statement.path.slice(0, length).map(String));
        lists.get(mark)?.push(statement) ?? lists.set(mark, [statement]);
      }
    }
    byPath.set(root, lists);
  }
  return byPath.get(root)!.get(JSON.stringify(keys)) ?? [];
}

const namesIn = (path: TomlStatement["path"]): string[] => path.filter((step) => typeof step === "string");

/** Where the comments that go with a statement start. */
export function ownStart(text: string, root: TomlRoot, { floor, start, isHeader, path }: TomlStatement): number {
  const siblings = (): TomlStatement[] =>
    root.statements.filter((each) => each.isHeader === isHeader && each.path.length === path.length);
  return lineStart(text, leadStart({ text }, floor, start, siblings));
}

function cutTable(
  text: string,
  root: TomlRoot,
  statements: readonly TomlStatement[],
  depth: number,
  isArray: boolean,
): TomlClipping {
  const [first] = statements;
  const header = statements.find(({ isHeader, path }) => isHeader && path.length === depth);
  const dropped = first ? namesIn(first.path.slice(0, depth)).length : 0;
  const pairs: string[] = [];
  const sections: ((prefix: string) => string)[] = [];
  let isInSection = false;
  for (const [index, statement] of statements.entries()) {
    const { isHeader, path, keys, start, end, floor } = statement;
    const isNext = index > 0 ? statements[index - 1]!.end === floor : depth === 0;
    const from = isNext ? floor && lineEnd(text, floor) + 1 : ownStart(text, root, statement);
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
  const lead = header ? ownStart(text, root, header) : 0;
  const table = {
    pairs: pairs.join(""),
    isArray,
    sections: (prefix: string) => sections.map((write) => write(prefix)).join("") + closing,
  };
  return {
    headings: commentsIn({ text }, header?.floor ? lineEnd(text, header.floor) : 0, lead),
    above: commentsIn({ text }, lead, header?.start ?? 0),
    beside: header && commentBeside({ text }, header.end),
    text: table.pairs + table.sections(""),
    mayHaveComments: true,
    table,
  };
}

/** In a statement, the comments above a value come after the statement before. */
function locate(root: TomlRoot, keys: readonly string[]): Place | undefined {
  const place = placeAt(root, keys);
  const [statement] = statementsBelow(root, keys);
  return place && statement ? { ...place, floor: statement.floor } : place;
}

export function cutToml({ text, positions }: Document, keys: readonly string[]): TomlClipping | undefined {
  const root = positions(text) as TomlRoot;
  const place = locate(root, keys);
  const statements = statementsBelow(root, keys);
  if (!place?.node.block) {
    // The lines of a string are not indentation.
    return place &&
      {
        ...cutComments({ text }, place),
        text: text.slice(place.node.start, place.node.end),
        mayHaveComments: place.node.kind !== "scalar",
      };
  }
  if (statements.length === 0 && keys.length > 0) return undefined;
  return cutTable(text, root, statements, keys.length, place.node.kind === "array");
}

/** The start of the line after the last pair of the section that a statement is in. */
function sectionEnd(text: string, { statements }: TomlRoot, statement: TomlStatement | undefined): number {
  let at = statement ? statements.indexOf(statement) : -1;
  while (statements[at + 1] && !statements[at + 1]!.isHeader) at++;
  return at < 0 ? 0 : lineEnd(text, statements[at]!.end) + 1;
}

function removals(text: string, statements: readonly TomlStatement[]): Splice[] {
  return statements.map(({ start, end, floor, isHeader }) => {
    const blanks = isHeader ? /(?<=\n)\n*$/.exec(text.slice(floor, lineStart(text, start)))?.[0].length ?? 0 : 0;
    return { start: lineStart(text, start) - blanks, end: lineEnd(text, end) + 1, text: "" };
  });
}

function pasteTable(
  text: string,
  root: TomlRoot,
  keys: readonly string[],
  clipping: TomlClipping,
): Splice[] | undefined {
  const { pairs, sections, isArray } = clipping.table!;
  const beside = clipping.beside ? ` ${clipping.beside}` : "";
  if (keys.length === 0) {
    const lead = commentLines(clipping) + (beside && `${clipping.beside}\n`);
    return [{ start: 0, end: text.length, text: lead + clipping.text!.replace(/^\n+/, "") }];
  }
  const statements = statementsBelow(root, keys);
  const [first] = statements;
  if (!first) return undefined;
  const path = first.path.slice(0, keys.length);
  const prefix = writeKeys(namesIn(path));
  const isItem = typeof path.at(-1) === "number";
  const needsHeader = !isArray && (isItem || pairs !== "" || beside !== "" || sections(prefix) === "");
  const header = needsHeader ? `${isItem ? `[[${prefix}]]` : `[${prefix}]`}${beside}\n` : "";
  const body = commentLines(clipping) + (header + pairs + sections(prefix)).replace(/^\n+/, "");
  const at = first.isHeader ? lineStart(text, first.start) : sectionEnd(text, root, first);
  const opening = at === 0 || (first.isHeader && text[at - 2] !== "\n") ? "" : at > text.length ? "\n\n" : "\n";
  return [...removals(text, statements), insertion(Math.min(at, text.length), opening + body)];
}

/** A value in braces or brackets goes among its table's pairs, though a section was written for it. */
function pastePair(text: string, root: TomlRoot, keys: readonly string[], clipping: Clipping): Splice[] | undefined {
  const statements = statementsBelow(root, keys);
  const path = statements[0]?.path.slice(0, keys.length);
  if (!path || keys.length === 0 || typeof path.at(-1) === "number") return undefined;
  const beside = clipping.beside ? ` ${clipping.beside}` : "";
  const pair = `${commentLines(clipping)}${writeKeys(keys.slice(-1))} = ${clipping.text}${beside}\n`;
  const header = statementsBelow(root, keys.slice(0, -1)).find((each) =>
    each.isHeader && each.path.length === keys.length - 1
  );
  const added = header || keys.length === 1
    ? insertion(sectionEnd(text, root, header), pair)
    : insertion(lineStart(text, statements[0]!.start), `\n[${writeKeys(namesIn(path.slice(0, -1)))}]\n${pair}`);
  return [added, ...removals(text, statements)];
}

export function pasteToml(
  { text, positions }: Document,
  keys: readonly string[],
  clipping: TomlClipping,
): Splice[] | undefined {
  const root = positions(text) as TomlRoot;
  const place = locate(root, keys);
  if (!place) return undefined;
  if (clipping.table) return pasteTable(text, root, keys, clipping);
  const [statement] = statementsBelow(root, keys);
  const { node } = place;
  if (node.block && clipping.text !== undefined) return pastePair(text, root, keys, clipping);
  if (node.block) return pasteComments(text, keys.length > 0 ? statement?.start ?? 0 : 0, undefined, clipping);
  // Readers of TOML 1.0 take no line break between braces.
  const mayBreakLine = statement !== undefined || place.parent!.kind === "array";
  const comments = mayBreakLine ? pasteInline(text, place, { ...clipping, text: undefined }) : [];
  const hasComments = clipping.above.length > 0 || clipping.beside !== undefined;
  if (!mayBreakLine && hasComments && clipping.text === undefined) return undefined;
  return clipping.text === undefined
    ? comments
    : [...comments, { start: node.start, end: node.end, text: clipping.text }];
}
