// Patches a table cell by cell. Whatever did not change keeps its quotes, its spaces and its formula.
import type { EditedDocument, Splice } from "@dirobj/directory-to-object/interfaces";
import { guardCell, isIndexKey, recordsNode, scalarNode, type TableNode } from "@dirobj/directory-to-object/internal";
import { type Item, matchMembers } from "../../syntax/items.ts";
import { spliceRecords } from "../../syntax/records.ts";
import { applySplices } from "../../syntax/splice.ts";
import { holds } from "../../syntax/write.ts";

export type Row = Record<string, string>;

interface Column {
  readonly name: string;
  /** The column's index and name in the old text. A new column has neither. */
  readonly index?: number;
  readonly oldName?: string;
}

/** The cells of a valid row, with their quotes and spaces. */
function splitRow(row: string, separator: string): string[] {
  const cells: string[] = [];
  const quoted = / *"(?:[^"]+|"")*"/y;
  for (let start = 0; start <= row.length;) {
    quoted.lastIndex = start;
    const next = row.indexOf(separator, quoted.test(row) ? quoted.lastIndex : start);
    cells.push(row.slice(start, next < 0 ? row.length : next));
    start = next < 0 ? Infinity : next + separator.length;
  }
  return cells;
}

/** Matches the new columns with the old, as keys are matched. Columns are reordered only if all rows have one order. */
function planColumns(document: EditedDocument, names: readonly string[], rows: readonly Row[]): Column[] {
  const newNames = new Map(Array.from(rows[0] ? document.renamedKeys(rows[0]) : [], ([name, old]) => [old, name]));
  const order = rows[0] ? Object.keys(rows[0]) : names;
  const isAgreed = rows.every((row) => Object.keys(row).every((key, at) => key === order[at]));
  const written = names.map((name) => newNames.get(name) ?? name);
  const members = written.map((key, start) => ({ key, start, node: scalarNode(key, 0, 0) }));
  // A renamed column is left out of both objects, and so keeps its place.
  const renamed = new Set(newNames.values());
  const toObject = (keys: readonly string[]): Row =>
    Object.fromEntries(keys.filter((key) => !renamed.has(key)).map((key) => [key, ""]));
  const before = toObject(isAgreed ? written : [...order, ...written]);
  // JavaScript always lists integer keys such as `2024` first, so a new column with such a name goes last.
  const goesLast = ({ key, old }: Item): number => Number(!old && isIndexKey(key));
  return matchMembers(document, recordsNode("object", members), before, toObject(order))
    .sort((a, b) => goesLast(a) - goesLast(b))
    .map(({ key, old }) => ({ name: key, ...old && { index: old.start, oldName: names[old.start]! } }));
}

function patchWith(
  document: EditedDocument,
  before: Row[],
  after: Row[],
  table: TableNode,
  isCautious: boolean,
): string {
  const { text } = document;
  const { separator, header, names } = table;
  /** `empty` has the empty columns before the last named one. `gaps` counts those directly before each named column. */
  const [empty, gaps] = [new Set<number>(), names.map(() => 0)];
  for (const column of table.emptyColumns.filter((column, count) => column - count < names.length)) {
    gaps[column - empty.size]!++;
    empty.add(column);
  }
  // The empty columns at the left stay there, wherever the first named column goes.
  const [margin = 0] = gaps.splice(0, 1, 0);
  const cellsAt = ({ start, end }: { start: number; end: number }): string[] =>
    splitRow(text.slice(start, end), separator).filter((_, column) => !empty.has(column));
  const headerCells = cellsAt(header!);
  const hasSpaces = separator !== "\t" && headerCells.length > 1 &&
    headerCells.slice(1).every((cell) => cell.startsWith(" "));
  // A new row may have its keys in any order. Only rows that were there already can reorder the columns.
  const continued = document.matchItems(before, after).some((index) => index !== undefined);
  const isSameColumns = names.every((name) => Object.hasOwn(after[0] ?? {}, name)) &&
    Object.keys(after[0] ?? {}).length === names.length;
  const columns = planColumns(document, names, !continued && isSameColumns ? [] : after);

  function writeCell(value: string, model = ""): string {
    const cell = guardCell(value);
    const needsQuotes = cell.includes(separator) || /["\r\n]|^\ufeff/.test(cell) || (hasSpaces && /^\s/.test(cell)) ||
      (isCautious && /[,;\t|]|^\s*$/.test(cell));
    const written = needsQuotes || /^ *"[^]*"$/.test(model) ? `"${cell.replaceAll('"', '""')}"` : cell;
    return (hasSpaces ? /^ */.exec(model)![0] : "") + written;
  }

  /** `model` has the cells of the old row, or of a neighbouring row. A cell whose value is unchanged keeps its text. */
  function writeRow(
    model: string[],
    valueOf: (column: Column) => string,
    old?: (column: Column) => string | undefined,
  ): string {
    const cells = columns.map((column, at) => {
      const written = model[column.index ?? Math.min(names.length, model.length) - 1];
      const cell = column.index !== undefined && old?.(column) === valueOf(column)
        ? written ?? ""
        : writeCell(valueOf(column), written);
      return !hasSpaces ? cell : at === 0 ? cell.trimStart() : cell.replace(/^(?! )/, " ");
    });
    // Spreadsheets pad rows with empty cells.
    const padded = cells.map((cell, at) => separator.repeat(gaps[columns[at]!.index ?? -1] ?? 0) + cell);
    return separator.repeat(margin) + [...padded, ...model.slice(names.length)].join(separator);
  }

  let neighbour = table.members[0] ? cellsAt(table.members[0].node) : headerCells;
  const write = ({ value, old, before }: Item): string => {
    if (old) neighbour = cellsAt(old.node);
    return writeRow(
      neighbour,
      ({ name }) => (value as Row)[name]!,
      old && (({ oldName }) => (before as Row)[oldName!]),
    );
  };
  const keepsColumns = columns.length === names.length && columns.every(({ index }, at) => index === at);
  const patched = spliceRecords({ ...document, comment: /(?!)/ }, before, after, write, keepsColumns);
  const heading = writeRow(headerCells, ({ name }) => name, ({ oldName }) => oldName);
  return patched.slice(0, header!.start) + heading + patched.slice(header!.end);
}

const rowsOf = (
  { header, members }: TableNode,
): { start: number; end: number }[] => [header!, ...members.map(({ node }) => node)];

/** Patches rows that end in CR as if they ended in LF. If no row is added or removed, the CRs are put back. */
function patchAroundReturns(
  document: EditedDocument,
  before: unknown,
  after: unknown,
  table: TableNode,
): string | undefined {
  const endsOf = (text: string, root: TableNode): Splice[] =>
    rowsOf(root).map(({ end }) => {
      const [written] = /^(?:\r*\n|\r|)/.exec(text.slice(end, end + 8))!;
      return { start: end, end: end + written.length, text: written };
    });
  const ends = endsOf(document.text, table);
  const text = applySplices(document.text, ends.map((end) => ({ ...end, text: end.text && "\n" })));
  const patched = patchCsv({ ...document, text }, before, after);
  const root = patched === undefined ? undefined : document.positions(patched) as TableNode;
  if (root?.members.length !== table.members.length) return patched;
  return applySplices(patched!, endsOf(patched!, root).map((end, at) => ({ ...end, text: ends[at]!.text })));
}

export function patchCsv(document: EditedDocument, before: unknown, after: unknown): string | undefined {
  const table = document.positions(document.text) as TableNode;
  if (!table.header) return undefined;
  if (rowsOf(table).some(({ end }) => document.text[end] === "\r")) {
    return patchAroundReturns(document, before, after, table);
  }
  // The second attempt quotes more cells, so that no blank row is skipped and no other separator is detected.
  for (const isCautious of [false, true]) {
    const patched = patchWith(document, before as Row[], after as Row[], table, isCautious);
    if (holds(document, patched, after)) return patched;
  }
  return undefined;
}
