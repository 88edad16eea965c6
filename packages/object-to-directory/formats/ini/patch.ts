// Writes the new and changed lines of an INI text in the style of their neighbours.
import type { EditedDocument, Splice, SyntaxMember, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { groupBy, type IniNode, recordsNode } from "@dirobj/directory-to-object/internal";
import type { Item } from "../../syntax/items.ts";
import { indentAt, lineEnd, withFinalNewline } from "../../syntax/lines.ts";
import {
  type KeptItem,
  type MemberWriter,
  SectionPatcher,
  type SectionSpeller,
  type Table,
} from "../../syntax/sections.ts";
import { pairsOf, type Statements } from "../../syntax/statements.ts";
import { warnOfDialect } from "./dialect_warnings.ts";
import { type IniStatement, statementsOf } from "./statements.ts";
import { isSection, LIST_MARKS, markLists, type PairStyle, writePair, writePairs, writeSections } from "./write.ts";

class IniSpeller implements SectionSpeller {
  readonly statements: Statements<IniStatement>;
  readonly #document: EditedDocument;
  /** The style of a pair that has no neighbour to copy from. */
  readonly #usual: PairStyle;

  constructor(document: EditedDocument, root: IniNode) {
    const { blocks, git } = root;
    const { text } = this.#document = document;
    const pairs = blocks.flatMap(({ pairs }) => pairs);
    const first = pairs.find(({ afterIndicator }) => afterIndicator && /[=:]/.test(text[afterIndicator - 1]!));
    this.statements = statementsOf(text, root);
    this.#usual = {
      delimiter: first && this.#delimiterOf(first),
      indent: git === "surely" ? indentAt(text, first!.start) || "\t" : "",
      isGit: git === "surely",
      hasBrackets: pairs.some(({ key }) => key.endsWith("[]")),
    };
  }

  #delimiterOf({ key, start, afterIndicator, node }: SyntaxMember): string {
    if (afterIndicator === undefined) return "";
    const written = this.#document.text.slice(start + key.length, node.start);
    return node.start > afterIndicator || !/^ |:/.test(written) ? written : `${written} `;
  }

  #styleOf(pair: SyntaxMember | undefined): PairStyle {
    if (!pair) return this.#usual;
    return { ...this.#usual, delimiter: this.#delimiterOf(pair), indent: indentAt(this.#document.text, pair.start) };
  }

  /** Gives each line of a new value the comments that stood above that line in the old value. */
  #withComments(old: string, lines: string): string {
    const [before, after] = [old.split(/\n(?![ \t]*[#;])/), lines.split("\n")];
    const matches = this.#document.matchItems(
      before.slice(1).map((line) => line.split("\n")[0]!.trim()),
      after.slice(1).map((line) => line.trim()),
    );
    const above = before.map((line) => line.replace(/.*/, ""));
    return after[0] + matches.map((index, at) => `${above[index ?? -1] ?? ""}\n${after[at + 1]}`).join("");
  }

  /** A pair or a section that becomes a list is matched with one of the list's items, and the other way round. */
  fit(item: KeptItem): Item | undefined {
    const { old, before, value } = item;
    if (value === undefined) return item;
    if (isSection(before) !== isSection(value)) return undefined;
    if (Array.isArray(before) === Array.isArray(value)) return item;
    const node = Array.isArray(before) ? old.node : recordsNode("array", [old]);
    const [olds, news] = [before, value].map((each) => Array.isArray(each) ? each : [each]);
    return { ...item, old: { ...old, node }, before: olds, value: news };
  }

  change({ old, value }: KeptItem, { path }: Table, parent: SyntaxNode): Splice[] {
    const [{ text }, { start, node }, name] = [this.#document, old, path.at(-1)!];
    const { pair, name: oldName } = this.statements.at(start)!;
    if (!pair) return [{ start: start + 1, end: start + 1 + oldName.length, text: name }];
    const key = parent.kind === "array" && pair.key.endsWith("[]") ? `${name}[]` : name;
    if ((value ?? node.value) === node.value) return [{ start, end: start + pair.key.length, text: key }];
    const [style, own] = [this.#styleOf(pair), text.slice(node.start, node.end)];
    const deeper = /\n([ \t]+)[^\s#;]/.exec(own)?.[1];
    const written = writePair(key, value as string, style, own);
    const lines = deeper
      ? this.#withComments(own, written.replaceAll(`\n${style.indent}    `, `\n${deeper}`))
      : written;
    const end = lineEnd(text, node.end);
    const comment = text.slice(node.end, end).replace(/^[#;]/, " $&");
    // After a value of several lines, the comment would be a part of the value.
    const goesAbove = lines.includes("\n") && comment.trim() !== "";
    return [{ start, end, text: goesAbove ? `${comment.trim()}\n${style.indent}${lines}` : lines + comment }];
  }

  writerFor({ node, path }: Table): MemberWriter {
    const pairs = this.statements.of({ start: 0, node: { ...node, members: node.members.flatMap(pairsOf) } });
    const last = pairs.at(-1)?.pair;
    // A sibling's quotes are not copied, as many programs take them for a part of the value.
    return ({ key, value }, pairBelow) => {
      const name = node.kind === "object" ? key : path.at(-1)! + (last?.key.endsWith("[]") ? "[]" : "");
      const style = this.#styleOf(pairBelow?.old ? this.statements.at(pairBelow.old.start)!.pair : last);
      const text = isSection(value) ? writeSections(name, value, this.#usual) : writePairs([[name, value]], style);
      return { text, isSection: isSection(value) };
    };
  }
}

/** The tree has one header for each section. This adds each header that reopens a section, as a duplicate key. */
function withEveryHeader(root: IniNode): SyntaxNode {
  const headers = groupBy(root.blocks.flatMap(({ header }) => header ?? []), ({ name }) => name);
  const members = root.members.flatMap((member) => {
    const others = member.node.header ? headers.get(member.key)?.slice(1) ?? [] : [];
    return [
      ...others.map((header) => ({ ...member, start: header.start, node: { ...member.node, header, members: [] } })),
      member,
    ];
  });
  return { ...root, members };
}

export function patchIni(original: EditedDocument, before: unknown, after: unknown, lists: boolean): string {
  const text = withFinalNewline(original.text);
  const [document, root] = [{ ...original, text }, original.positions(text) as IniNode];
  const speller = new IniSpeller(document, root);
  const patched = new SectionPatcher(document, speller.statements, speller).patch(withEveryHeader(root), before, after);
  const marked = lists ? markLists(document, patched.replace(LIST_MARKS, ""), after) : patched;
  warnOfDialect(original, marked);
  return text === original.text ? marked : marked.replace(/\n$/, "");
}
