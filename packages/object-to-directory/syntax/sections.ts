// Patches a text of headers and pairs (TOML, INI), table by table. Keys that stay are never moved. A format supplies
// only the text of new lines.
import type { EditedDocument, Splice, SyntaxMember, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { sameData } from "@dirobj/directory-to-object/internal";
import { type Item, matchMembers } from "./items.ts";
import { applySplices, insertion } from "./splice.ts";
import { pairsOf, type Statements } from "./statements.ts";

/** A table, or a list whose items are statements. */
export interface Table {
  readonly node: SyntaxNode;
  /** The table's new keys from the root, without list indexes. */
  readonly path: readonly string[];
  /** How many of the last keys are written before each `=`. For the table `a.b` of `a.b.c = 1` that is 2. */
  readonly dotted: number;
  /** Whether any key in `path` has been renamed. */
  readonly isRenamed: boolean;
}

/** A member that was matched with a member of the old text. `lines`, if given, take the place of that text. */
export type KeptItem = Item & { readonly old: SyntaxMember; readonly lines?: string };

/** Gives the lines of a new member: pairs, or sections. `pairBelow` is the nearest later member that is a pair. */
export type MemberWriter = (item: Item, pairBelow?: Item) => { readonly text: string; readonly isSection: boolean };

export interface SectionSpeller {
  /** Returns the item if its old statements can hold the new value, or `undefined` to have them replaced. */
  fit(item: KeptItem): Item | undefined;
  /** Updates the keys of a header or a pair to `own.path`, and a pair's value to the new value. */
  change(item: KeptItem, own: Table, parent: SyntaxNode): Splice[];
  writerFor(table: Table): MemberWriter;
}

/** Of insertions at one offset, pairs go before sections, and deeper sections before shallower ones. */
type RankedSplice = Splice & { readonly rank?: number };

const PAIR_RANK = Number.MIN_SAFE_INTEGER;
const byRank = (splices: RankedSplice[]): Splice[] => splices.sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0));

export class SectionPatcher {
  readonly #document: EditedDocument;
  readonly #statements: Statements;
  readonly #speller: SectionSpeller;

  /** The document's text ends with a line end, or is empty. */
  constructor(document: EditedDocument, statements: Statements, speller: SectionSpeller) {
    this.#document = document;
    this.#statements = statements;
    this.#speller = speller;
  }

  patch(node: SyntaxNode, before: unknown, value: unknown): string {
    const root = { node, path: [], dotted: 0, isRenamed: false };
    const { text } = this.#document;
    const patched = applySplices(text, byRank(this.#patchMembers(root, { key: "", before, value })));
    return text.startsWith("\n") ? patched : patched.replace(/^\n+/, "");
  }

  /** The changes to a member that stays. */
  #keep(parent: Table, item: KeptItem): RankedSplice[] {
    const [{ old, key, before, value, lines }, isItem] = [item, parent.node.kind === "array"];
    if (lines !== undefined) return this.#statements.replace(old, lines);
    const isRenamed = parent.isRenamed || (!isItem && key !== old.key);
    if (!isRenamed && sameData(before, value)) return [];
    const { node } = old;
    const dotted = node.block && pairsOf(old).length > 0 ? parent.dotted + 1 : 0;
    const own = { node, path: isItem ? parent.path : [...parent.path, key], dotted, isRenamed };
    return [
      ...!node.block || node.header ? this.#speller.change(item, own, parent.node) : [],
      ...node.block && value !== undefined ? this.#patchMembers(own, item) : [],
    ];
  }

  #patchMembers(table: Table, { before, value }: Item): RankedSplice[] {
    const { node } = table;
    let writer: MemberWriter | undefined;
    /** For each key that is written from scratch, the comments that its old statement had. */
    const newKeys = new Map<string, string>();
    const write: MemberWriter = (item, pairBelow) => {
      const { text, isSection } = (writer ??= this.#speller.writerFor(table))(item, pairBelow);
      return { text: (newKeys.get(item.key) ?? "") + text, isSection };
    };
    const fit = (item: Item): Item | KeptItem => {
      const fitted = item.old && !item.isVacated && this.#speller.fit(item as KeptItem);
      if (fitted) return fitted;
      newKeys.set(item.key, item.old && !item.isVacated ? this.#statements.commentsOf(item.old) : "");
      // A section can take the place of a section, and a pair that of a pair.
      const wasPair = item.old && pairsOf(item.old).length > 0;
      const written = item.old && write(item, wasPair ? item : undefined);
      return written?.isSection === !wasPair ? { ...item, lines: written.text } : { key: item.key, value: item.value };
    };
    // When a key is written again from scratch, its earlier duplicates are removed too.
    const items = matchMembers(this.#document, node, before, value, this.#document.renamedKeys(value as object))
      .map(fit).filter(({ key, value }) => value !== undefined || !newKeys.has(key));
    const kept = new Set(items.map(({ old }) => old?.start));
    const removals = node.members.flatMap((member) => kept.has(member.start) ? [] : this.#statements.remove(member));
    if (node.kind === "array") return [...removals, ...this.#patchItems(table, items, kept, write)];
    const changes = items.flatMap((item) => item.old ? this.#keep(table, item as KeptItem) : []);
    return [...removals, ...changes, ...newKeys.size > 0 ? this.#addKeys(table, items, write) : []];
  }

  /** The items that stay fill the places of the old ones in their new order. A new item follows the one before it. */
  #patchItems(list: Table, items: readonly Item[], kept: ReadonlySet<unknown>, write: MemberWriter): RankedSplice[] {
    const [statements, { members }] = [this.#statements, list.node];
    const slots = members.filter(({ start }) => kept.has(start)).values();
    let slot: SyntaxMember | undefined;
    return items.flatMap((item): RankedSplice[] => {
      if (!item.old) {
        const { text, isSection } = write(item);
        const [gap, rank] = isSection ? ["\n", -list.path.length] : ["", PAIR_RANK];
        if (!slot) return [insertion(statements.top(members[0]!.start), text + gap)];
        return [{ ...insertion(statements.rangesOf(slot).at(-1)!.end, gap + text), rank }];
      }
      const splices = byRank(this.#keep(list, item as KeptItem));
      slot = slots.next().value!;
      if (slot === item.old) return splices;
      const texts = statements.rangesOf(item.old).map(({ start, end }) => {
        const own = splices.filter((each) => each.start >= start && each.start <= end);
        return applySplices(this.#document.text, own, start, end);
      });
      return statements.replace(slot, texts.join("\n"));
    });
  }

  /** A new pair follows the pair before it. A new section follows all of the members before it. */
  #addKeys(table: Table, items: readonly Item[], write: MemberWriter): RankedSplice[] {
    const [statements, { node, path, dotted }] = [this.#statements, table];
    let pairBelow: Item | undefined;
    const written = items.toReversed().map((item) => {
      const lines = item.old ? undefined : write(item, pairBelow);
      if (lines ? !lines.isSection : pairsOf(item.old!).length > 0) pairBelow = item;
      return lines;
    }).reverse();

    const own = statements.of({ start: 0, node });
    // The table `a` of `[a.b]` has no header. Its first pair needs one, which goes below its other statements.
    const hasSection = path.length === 0 || node.header !== undefined || dotted > 0;
    const parent = { ...table, path: path.slice(0, -1) };
    let header = hasSection ? "" : `\n${this.#speller.writerFor(parent)({ key: path.at(-1)!, value: {} }).text}`;
    const pairs = node.members.flatMap(pairsOf);
    const first = (pairs[0] ?? own[0])?.start;
    const top = (): number => first === undefined ? this.#document.text.length : statements.top(first);
    // The starts of the statements that the next new pair and the next new section will follow, if there are any.
    let lastPair = hasSection ? node.header?.start ?? -1 : own.at(-1)!.start;
    let last = latest(pairs, lastPair);
    const splices: RankedSplice[] = [];
    for (const [index, { old }] of items.entries()) {
      const { text = "", isSection } = written[index] ?? {};
      if (old) [lastPair, last] = [latest(pairsOf(old), lastPair), latest(statements.of(old), last)];
      else if (!isSection) {
        const offset = lastPair < 0 ? top() : statements.bottom(lastPair);
        splices.push({ ...insertion(offset, header + text), rank: hasSection ? PAIR_RANK : -path.length });
        header = "";
      } else if (last < 0 && first !== undefined) splices.push(insertion(top(), `${text}\n`));
      else {
        const offset = last < 0 ? top() : statements.sectionEnd(last);
        splices.push({ ...insertion(offset, `\n${text}`), rank: -path.length });
      }
    }
    return splices;
  }
}

function latest(statements: readonly { readonly start: number }[], least: number): number {
  return statements.reduce((last, { start }) => Math.max(last, start), least);
}
