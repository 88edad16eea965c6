// Checks that a clean merge loses no remark. A remark is text that the value does not show: a comment, or a member that
// a later one with the same key hides.
import type { Document, SyntaxMember, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { getOwn, indexOfMember } from "@dirobj/directory-to-object/internal";
import { lineEnd, lineStart } from "../syntax/lines.ts";
import { applySplices } from "../syntax/splice.ts";
import type { Draft } from "./drafts.ts";
import type { Three } from "./sides.ts";

/** Outside the scalars of a built-in format, this is a comment. */
const ANY_COMMENT = /(?<![^\s,[{])(?:(?:#|;|\/\/).*|\/\*[^]*?\*\/)|^[ \t]*!.*/;

export function commentsOf(text: string, comment = ANY_COMMENT): RegExpExecArray[] {
  return [...text.matchAll(new RegExp(comment.source, "gm"))];
}

/** Where a node's text ends. The members of a table or a section may lie beyond the node's own `end`. */
export function endOf({ end, members, header }: SyntaxNode): number {
  const own = Math.max(end, header?.end ?? 0);
  return members.reduce((last, { node }) => members[0]!.start < end ? last : Math.max(last, endOf(node)), own);
}

function scalarsIn(node: SyntaxNode, found: SyntaxNode[] = []): SyntaxNode[] {
  if (node.kind === "scalar") found.push(node);
  for (const member of node.members) scalarsIn(member.node, found);
  return found;
}

/** The members that a later one with the same key hides. */
export function repeatsIn(node: SyntaxNode | undefined, found: SyntaxMember[] = []): SyntaxMember[] {
  const hasRepeats = node?.kind === "object" && new Set(node.members.map(({ key }) => key)).size < node.members.length;
  for (const [index, member] of node?.members.entries() ?? []) {
    if (hasRepeats && indexOfMember(node, member.key) !== index) found.push(member);
    else repeatsIn(member.node, found);
  }
  return found;
}

/** The offsets of each remark, by its text. White space is ignored, as a formatter may change it. */
function remarksIn({ text, positions }: Document, comment: RegExp | undefined): Map<string, number[]> {
  const root = positions(text);
  const all = repeatsIn(root).map(({ start, node }): [string, number] => [text.slice(start, endOf(node)), start]);
  if (comment || /[#;!]|\/[/*]/.test(text)) {
    const masks = (root ? scalarsIn(root) : []).map(({ start: own, end }) => {
      // The first line of a block scalar may have a comment.
      const start = /^[|>][-+\d]* +#/.test(text.slice(own, own + 80)) ? Math.min(end, lineEnd(text, own) + 1) : own;
      return { start, end, text: "x".repeat(end - start) };
    });
    for (const found of commentsOf(applySplices(text, masks), comment)) all.push([found[0], found.index]);
  }
  const remarks = new Map<string, number[]>();
  for (const [written, offset] of all) {
    const remark = written.replace(/\s+/g, "");
    remarks.get(remark)?.push(offset) ?? remarks.set(remark, [offset]);
  }
  return remarks;
}

export class Remarks {
  readonly #drafts: Three<Draft>;
  readonly #known = new Map<Document, Map<string, number[]>>();
  readonly #atRisk = new Map<unknown, Set<string>>();

  constructor(drafts: Three<Draft>) {
    this.#drafts = drafts;
  }

  #in(document: Document): Map<string, number[]> {
    if (!this.#known.has(document)) {
      this.#known.set(document, remarksIn(document, this.#drafts[0].format.members?.comment));
    }
    return this.#known.get(document)!;
  }

  #counts(remark: string, documents: readonly Document[] = this.#drafts): [number, number, number] {
    return documents.map((document) => this.#in(document).get(remark)?.length ?? 0) as [number, number, number];
  }

  /**
   * Removes extra copies of comments. A key that is inserted below a comment takes that comment over from the next key,
   * so a merge can duplicate the comment, or restore it after one side has deleted it.
   */
  withoutSurplus(document: Document): Document {
    const { text } = document;
    const surplus = [...this.#in(document)].flatMap(([remark, offsets]) => {
      const [base, ours, theirs] = this.#counts(remark);
      return base === 1 && ours <= 1 && theirs <= 1 ? offsets.slice(Math.min(ours, theirs)) : [];
    }).filter((offset) => text.slice(lineStart(text, offset), offset).trim() === "" && !text.startsWith("/*", offset));
    const splices = surplus.map((offset) => ({
      start: lineStart(text, offset),
      end: lineEnd(text, offset) + 1,
      text: "",
    }));
    return splices.length > 0 ? { ...document, text: applySplices(text, splices) } : document;
  }

  /**
   * Whether a remark that one side added is missing from both results. If so, marks its members in `drafts` as at risk.
   */
  findLost(results: readonly Document[], drafts: Three<Draft>): boolean {
    const lost = this.#drafts.slice(1).flatMap((draft) => [...this.#in(draft).keys()]).filter((remark) => {
      const [base, ours, theirs] = this.#counts(remark);
      const [more, fewer] = [Math.max(ours, theirs), Math.min(ours, theirs)];
      return more > base && Math.max(...this.#counts(remark, results)) < more - base + Math.min(fewer, base);
    });
    for (const draft of lost.length > 0 ? drafts.slice(1) : []) {
      const offsets = lost.flatMap((remark) => this.#in(draft).get(remark) ?? []).sort((a, b) => b - a);
      if (offsets.length > 0) this.#mark(draft.text, draft.positions(draft.text), draft.value, offsets);
    }
    return lost.length > 0;
  }

  isAtRisk(container: unknown, key: string): boolean {
    return this.#atRisk.get(container)?.has(key) === true;
  }

  /**
   * Marks each member that has one of the offsets above it, beside it or inside it. `offsets` is in descending order.
   */
  #mark(text: string, node: SyntaxNode | undefined, given: unknown, offsets: number[]): void {
    const value = node?.underKey === undefined ? given : getOwn(given, node.underKey);
    for (const [index, member] of node?.members.entries() ?? []) {
      const end = Math.min(node!.members[index + 1]?.start ?? Infinity, lineEnd(text, endOf(member.node)));
      const own = [];
      while (offsets.at(-1)! < end) own.push(offsets.pop()!);
      if (own.length === 0) continue;
      this.#atRisk.set(value, (this.#atRisk.get(value) ?? new Set()).add(member.key));
      this.#mark(text, member.node, getOwn(value, member.key), own.reverse());
    }
  }
}
