// Patches TOML's tables, whose lines may lie anywhere in the file. Keys that stay are never moved.
import type { EditedDocument, Format, Splice, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import {
  isPlainObject,
  type PlainObject,
  sameData,
  type TomlRoot,
  type TomlStatement,
} from "@dirobj/directory-to-object/internal";
import { trailEnd } from "../../syntax/comments.ts";
import { indentAt, lineStart, withFinalNewline } from "../../syntax/lines.ts";
import { matchMembers } from "../../syntax/items.ts";
import { applySplices } from "../../syntax/splice.ts";
import { DROPS_COMMENTS } from "../../syntax/write.ts";
import { ownStart } from "./clipping.ts";
import { likeMembersOf, patchValue } from "./patch_values.ts";
import { canBeSection, isTableArray, writeKeys, writePairs, writeSections } from "./write.ts";

const PAIR_RANK = Number.MIN_SAFE_INTEGER;

/** Of insertions at one offset, pairs go before sections, and deeper sections before shallower ones. */
type RankedSplice = Splice & { readonly rank?: number };

/** A table's keys from the root, and how many of the last are written before each `=`. */
interface TablePath {
  readonly path: readonly string[];
  readonly dotted: number;
}

function applyRanked(text: string, splices: RankedSplice[], start: number, end: number): string {
  return applySplices(text, splices.sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0)), start, end);
}

const isWrittenByPairs = (node: SyntaxNode): boolean =>
  !node.block ||
  (node.kind === "object" && !node.header && node.members.some((member) => isWrittenByPairs(member.node)));

/** The offset in the last line of the table's own section, or with `whole`, of everything below it. */
function lastOffset(node: SyntaxNode, whole: boolean): number {
  if (!node.block) return node.end;
  const members = whole ? node.members : node.members.filter((member) => isWrittenByPairs(member.node));
  return members.reduce((last, member) => Math.max(last, lastOffset(member.node, whole)), node.header?.end ?? -1);
}

class TomlPatch {
  readonly splices: RankedSplice[] = [];
  readonly #document: EditedDocument;
  readonly #text: string;
  readonly #root: TomlRoot;
  #byStart: Map<number, TomlStatement> | undefined;

  constructor(document: EditedDocument, byStart?: Map<number, TomlStatement>) {
    this.#byStart = byStart;
    this.#document = document;
    this.#text = document.text;
    this.#root = document.positions(document.text) as TomlRoot;
  }

  #nextLine(offset: number): number {
    return trailEnd(this.#document, offset, indentAt(this.#text, offset).length) + 1;
  }

  /** Where the comments that go with the statement at this offset start. */
  #ownStart(offset: number): number {
    const statement = this.#statementAt(offset);
    return statement ? ownStart(this.#text, this.#root, statement) : lineStart(this.#text, offset);
  }

  #statementAt(offset: number): TomlStatement | undefined {
    return (this.#byStart ??= new Map(this.#root.statements.map((each) => [each.start, each]))).get(offset);
  }

  /** Changes the key at this depth in each statement that spells it. */
  #rename(node: SyntaxNode, start: number, depth: number, key: string): void {
    const statement = this.#statementAt(node.header?.start ?? start);
    const names = statement?.path.filter((step) => typeof step === "string").length ?? 0;
    const written = !node.block || node.header ? statement?.keys[depth - names + statement.keys.length] : undefined;
    if (written) this.splices.push({ ...written, text: writeKeys([key]) });
    for (const member of node.block ? node.members : []) this.#rename(member.node, member.start, depth, key);
  }

  #insert(at: number, text: string, rank: number): void {
    this.splices.push({ start: at, end: at, text, rank });
  }

  #removeLines(from: number, to: number, isSection: boolean): void {
    const start = this.#ownStart(from);
    const end = this.#nextLine(to);
    const leavesTwoBlanks = isSection && this.#text[end] === "\n" && (start === 0 || this.#text[start - 2] === "\n");
    this.splices.push({ start, end, text: "" }, ...leavesTwoBlanks ? [{ start: end, end: end + 1, text: "" }] : []);
  }

  /** A heading between two of a table's own sections is inside it, and goes with it. */
  #removeWhole(node: SyntaxNode, start: number): void {
    const count = this.splices.length;
    this.#remove(node, start);
    const own = this.splices.slice(count).sort((a, b) => a.start - b.start);
    for (const [index, { start: end }] of own.entries()) {
      const start = own[index - 1]?.end ?? end;
      if (start < end && !/^[ \t]*[^\s#]/m.test(this.#text.slice(start, end))) {
        this.splices.push({ start, end, text: "" });
      }
    }
  }

  #remove(node: SyntaxNode, start: number): void {
    if (!node.block) return this.#removeLines(start, node.end, false);
    if (node.header) this.#removeLines(node.header.start, lastOffset(node, false), true);
    for (const member of node.members) {
      if (!node.header || !isWrittenByPairs(member.node)) this.#remove(member.node, member.start);
      else this.#removeSectionsIn(member.node);
    }
  }

  #removeSectionsIn(dotted: SyntaxNode): void {
    for (const { node, start } of dotted.block ? dotted.members : []) {
      if (isWrittenByPairs(node)) this.#removeSectionsIn(node);
      else this.#remove(node, start);
    }
  }

  /** Returns whether the member can stay where it is written. */
  #patchMember(node: SyntaxNode, before: unknown, after: unknown, { path, dotted }: TablePath): boolean {
    if (sameData(before, after)) return true;
    if (!node.block) {
      for (const splice of patchValue(this.#document, node, before, after)) this.splices.push(splice);
    } else if (node.kind === "array") {
      if (!isTableArray(after)) {
        const lines = this.#text.slice(node.start, this.#nextLine(lastOffset(node, true)));
        if (Array.isArray(after) && after.some(isPlainObject)) {
          this.#document.wroteAnew(after);
          if (lines.includes("#")) this.#document.warn("COMMENTS", DROPS_COMMENTS);
        }
        return false;
      }
      this.#patchTableArray(node, before, after, path);
    } else {
      // A table with no header exists only through its members.
      if (!isPlainObject(after) || (!node.header && Object.keys(after).length === 0)) return false;
      this.patchTable(node, before as PlainObject, after, { path, dotted: isWrittenByPairs(node) ? dotted : 0 });
    }
    return true;
  }

  /** The items that stay fill the places of the old ones, in their new order and with the comments above them. */
  #patchTableArray(node: SyntaxNode, before: unknown, after: PlainObject[], path: readonly string[]): void {
    const text = this.#text;
    const items = matchMembers(this.#document, node, before, after);
    const kept = new Set(items.map((item) => item.old));
    const rangeOf = (table: SyntaxNode): { start: number; end: number } => {
      const start = this.#ownStart(table.header!.start);
      return { start, end: this.#nextLine(lastOffset(table, true)) };
    };
    for (const member of node.members) if (!kept.has(member)) this.#removeWhole(member.node, member.start);
    const places = node.members.filter((member) => kept.has(member)).values();
    let end: number | undefined;
    for (const item of items) {
      if (!item.old) {
        const section = writeSections([item.value], path, likeMembersOf(text, [node]));
        this.#insert(
          end ?? rangeOf(node.members[0]!.node).start,
          end ? section : `${section.slice(1)}\n`,
          end ? -path.length : 0,
        );
        continue;
      }
      const member = places.next().value!;
      const place = rangeOf(member.node);
      const inner = member === item.old ? this : new TomlPatch(this.#document, this.#byStart);
      inner.patchTable(item.old.node, item.before as PlainObject, item.value as PlainObject, { path, dotted: 0 });
      const own = rangeOf(item.old.node);
      if (inner !== this) this.splices.push({ ...place, text: applyRanked(text, inner.splices, own.start, own.end) });
      end = place.end;
    }
  }

  /** Where a pair goes that no other comes before. */
  #firstPairOffset(table: SyntaxNode): number {
    if (table.header) return this.#nextLine(table.header.end);
    const first = table.members.find((member) => isWrittenByPairs(member.node));
    if (first) return this.#ownStart(first.start);
    return table.members[0] ? this.#ownStart(table.members[0].start) : this.#text.length;
  }

  patchTable(table: SyntaxNode, before: PlainObject, after: PlainObject, { path, dotted }: TablePath): void {
    const staying = new Map<string, SyntaxNode>();
    const newKeys = new Map(Array.from(this.#document.renamedKeys(after), ([key, old]) => [old, key]));
    for (const { key: old, node, start } of table.members) {
      const key = newKeys.get(old) ?? old;
      const place = { path: [...path, key], dotted: dotted + 1 };
      if (Object.hasOwn(after, key) && this.#patchMember(node, before[old], after[key], place)) {
        staying.set(key, node);
        if (key !== old) this.#rename(node, start, path.length, key);
      } else this.#removeWhole(node, start);
    }
    const entries = Object.entries(after);
    const tables = table.members.filter(({ node }) => node.kind === "object" && isWrittenByPairs(node));
    const prefersInline = dotted > 0 || tables.length > 0;
    const prefersDots = tables.length > 0 && tables.every(({ node }) => node.block);
    const style = likeMembersOf(this.#text, [table]);
    const isPair = ([key, value]: [string, unknown]): boolean =>
      staying.has(key) ? isWrittenByPairs(staying.get(key)!) : prefersInline || !canBeSection(value);
    const lastPair = entries.findLastIndex(isPair);
    const hasSection = path.length === 0 || table.header !== undefined || dotted > 0;
    const ownEnd = lastOffset(table, !hasSection);
    const firstPair = table.members.find((member) => isWrittenByPairs(member.node));
    const indent = firstPair ? indentAt(this.#text, firstPair.start) : "";
    let pairsAt = hasSection ? this.#firstPairOffset(table) : this.#nextLine(ownEnd);
    let sectionsAt = ownEnd < 0 ? pairsAt : this.#nextLine(ownEnd);
    let header = hasSection ? "" : `\n[${writeKeys(path)}]\n`;
    for (const [index, [key, value]] of entries.entries()) {
      const node = staying.get(key);
      if (node) {
        if (isWrittenByPairs(node)) pairsAt = Math.max(pairsAt, this.#nextLine(lastOffset(node, false)));
        sectionsAt = Math.max(sectionsAt, this.#nextLine(lastOffset(node, true)));
      } else if (index > lastPair) {
        this.#insert(sectionsAt, writeSections(value, [...path, key], style.inside(key, value)), -path.length);
      } else {
        const pairs = writePairs([...path.slice(path.length - dotted), key], value, style, prefersDots);
        this.#insert(
          pairsAt,
          header + pairs.map((pair) => indent + pair).join(""),
          hasSection ? PAIR_RANK : -path.length,
        );
        header = "";
      }
    }
    // The first pairs of a file are set off from its first section.
    if (path.length === 0 && !firstPair && lastPair >= 0 && staying.size > 0) {
      this.#insert(pairsAt, "\n", PAIR_RANK + 1);
    }
  }
}

export const patchToml: NonNullable<Format["patch"]> = (document, before, after) => {
  const { text, positions } = document;
  const whole = withFinalNewline(text);
  const patch = new TomlPatch({ ...document, text: whole });
  patch.patchTable(positions(whole)!, before as PlainObject, after as PlainObject, { path: [], dotted: 0 });
  const patched = applyRanked(whole, patch.splices, 0, whole.length);
  const ending = text === "" ? "\n" : text.slice(text.trimEnd().length);
  return (text.startsWith("\n") ? patched : patched.replace(/^\n+/, "")).trimEnd() + ending;
};
