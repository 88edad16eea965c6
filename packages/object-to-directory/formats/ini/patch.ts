// Patches INI line by line. A section may be opened twice, so only the items of a list are ever moved.
import type { EditedDocument, Splice } from "@dirobj/directory-to-object/interfaces";
import {
  countBelow,
  getOwn,
  groupBy,
  type IniNode,
  isIndexKey,
  type PlainObject,
} from "@dirobj/directory-to-object/internal";
import { leadStart, trailEnd } from "../../syntax/comments.ts";
import { indentAt, lineEnd, lineStart, withFinalNewline } from "../../syntax/lines.ts";
import { applySplices, insertion } from "../../syntax/splice.ts";
import { warnOfDialect } from "./dialect_warnings.ts";
import { type OldItem, spliceItems } from "./items.ts";
import { isSection, LIST_MARKS, markLists, type Style, writePair, writePairs, writeSections } from "./write.ts";

const COMMENT = /[#;].*/;

type Block = IniNode["blocks"][number];
type Pair = Block["pairs"][number];

/** Each member that is not `written`, with the next one that is. JavaScript's order says nothing of keys such as `404`. */
function newcomers<Old>(members: [string, unknown][], written: ReadonlyMap<string, Old>): [string, unknown, Old?][] {
  let next: Old | undefined;
  return members.toReversed().flatMap(([key, value]): [string, unknown, Old?][] => {
    if (!written.has(key)) return [isIndexKey(key) || !next ? [key, value] : [key, value, next]];
    next = written.get(key);
    return [];
  }).reverse();
}

class IniPatch {
  readonly #document: EditedDocument;
  readonly #text: string;
  readonly #root: IniNode;
  readonly #lists: boolean;
  /** Where each header and pair ends. */
  readonly #ends: number[];
  /** For a pair that has no neighbour to follow. */
  readonly #usual: Style;

  constructor(document: EditedDocument, text: string, lists: boolean) {
    this.#document = document;
    this.#text = text;
    this.#root = document.positions(text) as IniNode;
    this.#lists = lists;
    const pairs = this.#root.blocks.flatMap(({ pairs }) => pairs);
    const first = pairs.find(({ afterIndicator }) => afterIndicator && /[=:]/.test(text[afterIndicator - 1]!));
    this.#ends = this.#root.blocks.flatMap((
      { header, pairs },
    ) => [header?.end ?? 0, ...pairs.map(({ node }) => node.end)]);
    const isGit = this.#root.git === "surely";
    this.#usual = {
      delimiter: first && this.#delimiterOf(first),
      indent: isGit ? indentAt(text, first!.start) || "\t" : "",
      isGit,
      hasBrackets: pairs.some(({ key }) => key.endsWith("[]")),
    };
  }

  /** The start of the line of the first comment that belongs to one of `siblings`. */
  #leadStart(start: number, siblings: readonly { start: number }[]): number {
    const floor = this.#ends[countBelow(this.#ends, start + 1) - 1] ?? 0;
    return lineStart(this.#text, leadStart({ text: this.#text, comment: COMMENT }, floor, start, () => siblings));
  }

  #afterLine(offset: number, start = offset): number {
    return trailEnd({ text: this.#text, comment: COMMENT }, offset, indentAt(this.#text, start).length) + 1;
  }

  /** Gives each line of a new value the comments that stood above it. */
  #withComments(old: string, lines: string): string {
    const [before, after] = [old.split(/\n(?![ \t]*[#;])/), lines.split("\n")];
    const matches = this.#document.matchItems(
      before.slice(1).map((line) => line.split("\n")[0]!.trim()),
      after.slice(1).map((line) => line.trim()),
    );
    const above = before.map((line) => line.replace(/.*/, ""));
    return after[0] + matches.map((index, at) => `${above[index ?? -1] ?? ""}\n${after[at + 1]}`).join("");
  }

  #delimiterOf({ key, start, afterIndicator, node }: Pair): string {
    if (afterIndicator === undefined) return "";
    const written = this.#text.slice(start + key.length, node.start);
    return node.start > afterIndicator || !/^ |:/.test(written) ? written : `${written} `;
  }

  #styleOf(pair: Pair | undefined): Style {
    if (!pair) return this.#usual;
    return { ...this.#usual, delimiter: this.#delimiterOf(pair), indent: indentAt(this.#text, pair.start) };
  }

  /** The new key of each old one that stays. */
  #keysOf(after: PlainObject): (old: string) => string {
    const renamed = new Map(Array.from(this.#document.renamedKeys(after), ([key, old]) => [old, key]));
    return (old) => renamed.get(old) ?? old;
  }

  /** For each item of the new value, the index of the old one that it continues. */
  #match(before: unknown, after: unknown): (number | undefined)[] {
    if (!Array.isArray(before) && !Array.isArray(after)) return [0];
    const asList = (value: unknown): unknown[] => Array.isArray(value) ? value : [value];
    return this.#document.matchItems(asList(before), asList(after));
  }

  #changePair(pair: Pair, key: string, value: unknown): Splice[] {
    const [text, { start, node }, style] = [this.#text, pair, this.#styleOf(pair)];
    if (value === node.value) return key === pair.key ? [] : [{ start, end: start + pair.key.length, text: key }];
    const old = text.slice(node.start, node.end);
    const deeper = /\n([ \t]+)[^\s#;]/.exec(old)?.[1];
    const written = writePair(key, value as string, style, old);
    const lines = deeper
      ? this.#withComments(old, written.replaceAll(`\n${style.indent}    `, `\n${deeper}`))
      : written;
    const end = lineEnd(text, node.end);
    const comment = text.slice(node.end, end).replace(/^[#;]/, " $&");
    // After a value of several lines, the comment would be a part of it.
    const goesAbove = lines.includes("\n") && comment.trim() !== "";
    return [{ start, end, text: goesAbove ? `${comment.trim()}\n${style.indent}${lines}` : lines + comment }];
  }

  /** Every line of one key. With no lists, only the last gives the value. */
  #patchKey(pairs: readonly Pair[], siblings: readonly Pair[], key: string, before: unknown, after: unknown): Splice[] {
    const olds = pairs.map((pair): OldItem => ({
      start: this.#leadStart(pair.start, siblings),
      end: this.#afterLine(pair.node.end, pair.start),
      change: (item) =>
        this.#changePair(pair, Array.isArray(after) && pair.key.endsWith("[]") ? `${key}[]` : key, item),
    }));
    if (after === undefined || isSection(after)) return spliceItems(this.#text, olds, [], [], String);
    const last = pairs.at(-1)!;
    if (!this.#lists) {
      return pairs.flatMap((pair) => this.#changePair(pair, key, pair === last ? after : pair.node.value));
    }
    const written = Array.isArray(after) && last.key.endsWith("[]") ? `${key}[]` : key;
    const write = (item: unknown): string => writePairs([[written, item]], this.#styleOf(last));
    return spliceItems(this.#text, olds, [after].flat(), this.#match(before, after), write);
  }

  /** With no old pairs, new ones go to `fallback`. */
  #patchPairs(pairs: readonly Pair[], before: unknown, after: PlainObject, fallback: number): Splice[] {
    const keyOf = this.#keysOf(after);
    const groups = groupBy(pairs, ({ key }) => this.#lists ? key.replace(/(?<=.)\[\]$/, "") : key);
    const written = new Map(Array.from(groups, ([old, [first]]) => [keyOf(old), first!]));
    const last = pairs.at(-1);
    const end = last ? this.#afterLine(last.node.end, last.start) : fallback;
    return [
      ...[...groups].flatMap(([old, group]) =>
        this.#patchKey(group, pairs, keyOf(old), getOwn(before, old), getOwn(after, keyOf(old)))
      ),
      ...newcomers(Object.entries(after).filter(([, value]) => !isSection(value)), written).map(([key, value, next]) =>
        insertion(
          next ? this.#leadStart(next.start, pairs) : end,
          writePairs([[key, value]], this.#styleOf(next ?? last)),
        )
      ),
    ];
  }

  /** The blocks that together are one section. */
  #changeSection(blocks: readonly Block[], name: string, before: unknown, after: unknown): Splice[] {
    const headers = blocks.map(({ header }) => header!);
    const pairs = blocks.flatMap(({ pairs }) => pairs);
    return [
      ...headers.map(({ start, name: old }) => ({ start: start + 1, end: start + 1 + old.length, text: name })),
      ...this.#patchPairs(pairs, before, after as PlainObject, this.#afterLine(headers.at(-1)!.end)),
    ];
  }

  patch(before: PlainObject, after: PlainObject): string {
    const [text, keyOf, [top, ...sections]] = [this.#text, this.#keysOf(after), this.#root.blocks];
    const headers = sections.map(({ header }) => header!);
    const starts = [...headers.map(({ start }) => this.#leadStart(start, headers)), text.length];
    const groups = groupBy([...sections.keys()], (index) => sections[index]!.header!.name);
    const splices = [...groups].flatMap(([old, indexes]) => {
      const [name, was, now] = [keyOf(old), getOwn(before, old), getOwn(after, keyOf(old))];
      const olds = indexes.map((index, item): OldItem => ({
        start: starts[index]!,
        end: starts[index + 1]!,
        change: (value) => this.#changeSection([sections[index]!], name, Array.isArray(was) ? was[item] : was, value),
      }));
      if (!isSection(now)) return spliceItems(text, olds, [], [], String);
      if (!Array.isArray(was) && !Array.isArray(now)) {
        return this.#changeSection(indexes.map((index) => sections[index]!), name, was, now);
      }
      const write = (item: unknown): string => writeSections(name, item, this.#usual);
      return spliceItems(text, olds, [now].flat(), this.#match(was, now), write, "\n");
    });
    const written = new Map(Array.from(groups, ([old, indexes]) => [keyOf(old), indexes]));
    const added = newcomers(Object.entries(after).filter(([, value]) => isSection(value)), written);
    const inner = added.flatMap(([name, section, next]) =>
      next ? insertion(starts[next[0]!]!, `${writeSections(name, section, this.#usual)}\n`) : []
    );
    let patched = applySplices(text, [
      ...this.#patchPairs(top!.pairs, before, after, starts[0]!),
      ...splices,
      ...inner,
    ]);
    for (const [name, section] of added.filter(([, , next]) => !next)) {
      patched += (/(?:^|\n\n)$/.test(patched) ? "" : "\n") + writeSections(name, section, this.#usual);
    }
    return patched;
  }
}

export function patchIni(document: EditedDocument, before: PlainObject, after: PlainObject, lists: boolean): string {
  const whole = withFinalNewline(document.text);
  const patched = new IniPatch(document, lists ? whole.replace(LIST_MARKS, "") : whole, lists).patch(before, after);
  const marked = lists ? markLists(document, patched, after) : patched;
  warnOfDialect(document, marked);
  return whole === document.text ? marked : marked.replace(/\n$/, "");
}
