// Merges three texts by their structure. Their values are merged first, and each text is then patched to the result.
// What still differs between the three is comments and spelling, which are woven together.
import type { Document, SyntaxNode, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { diffValues, sameData, toPointer } from "@dirobj/directory-to-object/internal";
import { placeAt } from "../syntax/clipping.ts";
import { holds, prepare, tryParse } from "../syntax/write.ts";
import { type Draft, followMoves, open, patchDraft, readDrafts } from "./drafts.ts";
import { contrast, type Hunk } from "./lines.ts";
import { canFollow, findMoves } from "./moves.ts";
import { Remarks, repeatsIn } from "./remarks.ts";
import { BASE, OURS, type Side, THEIRS, type Three, three } from "./sides.ts";
import { keysIn } from "./strands.ts";
import { type Clash, type DataRules, ValueMerge } from "./values.ts";
import { contestedIn, weave } from "./weave.ts";

export interface Merged {
  readonly hunks: readonly Hunk[];
  readonly clashes: readonly Clash[];
}

/** The result in which one side wins each conflict. */
interface Resolution {
  readonly document: Document;
  readonly clashes: Clash[];
  readonly contested: [number, number][];
}

const NO_NODE: SyntaxNode = { kind: "scalar", start: 0, end: 0, members: [] };

export class TextMerge {
  readonly #rules: DataRules;
  readonly #remarks: Remarks;
  /** Members that one side has moved, and the other has removed or moved elsewhere. */
  readonly #disputes: Clash[];
  readonly #drafts: Three<Draft>;
  /** The merge of the values in which our side wins each conflict. */
  #ours: ValueMerge;

  /** Throws if a text does not parse. */
  constructor(texts: Three<string>, format: WritableFormat, rules: DataRules) {
    this.#rules = rules;
    const drafts = this.#drafts = readDrafts(texts, format);
    this.#remarks = new Remarks(drafts);
    this.#ours = this.#mergeValues(OURS);
    const moves = findMoves(this.#ours);
    const disputed = new Set(moves.map(({ from }) => from).filter(({ isContested }) => !isContested));
    this.#disputes = Array.from(disputed, (from) => ({ pointer: toPointer(keysIn(from, BASE)), values: from.values }));
    if (!moves.some(canFollow)) return;
    this.#drafts = three((at) => followMoves(drafts[at], at, moves.filter(canFollow)));
    this.#ours = this.#mergeValues(OURS);
  }

  #mergeValues(preferred: Side): ValueMerge {
    return new ValueMerge(three((at) => this.#drafts[at].value), {
      ...this.#rules,
      isAnnotated: (container, key) => this.#remarks.isAtRisk(container, key),
      sourceOf: (strand, version) => {
        const { text, positions } = this.#drafts[version];
        const place = placeAt(positions(text), keysIn(strand, version));
        return place ? text.slice(place.node.start, place.node.end) : "";
      },
      parse: (text) => [tryParse(this.#drafts[OURS], text)].flat()[0],
    }, preferred);
  }

  /** Whether the merge has added a repeated key. Repeats that a side already had do not count. */
  #repeatsKey(document: Document): boolean {
    const countIn = ({ text, positions }: Document): number => repeatsIn(positions(text)).length;
    const count = countIn(document);
    return count > 0 && count > Math.max(countIn(this.#drafts[OURS]), countIn(this.#drafts[THEIRS]));
  }

  /** Whether the result of a line merge has the same value as the merge by structure. */
  accepts(text: string): boolean {
    const { value, clashes } = this.#ours;
    const soft = new Set(clashes.map(({ pointer }) => pointer));
    const found = tryParse(this.#drafts[OURS], text);
    if (found === undefined || !clashes.every(({ isSoft }) => isSoft) || this.#disputes.length > 0) return false;
    if (!diffValues(value, found).every(({ kind, pointer }) => kind === "reordered" || soft.has(pointer))) return false;
    return !this.#repeatsKey(open(this.#drafts[OURS].format, text));
  }

  #resolve(merge: ValueMerge, preferred: Side): Resolution | undefined {
    const { format } = this.#drafts[OURS];
    prepare(format, merge.value, { path: "" });
    const texts = three((at) => patchDraft(this.#drafts[at], merge.value, at, merge.strands));
    // A table with no rows still has a header, which its value `[]` does not show. Give up if a side's header would be
    // lost.
    const isHollow = ({ value, text }: Draft): boolean => sameData(value, []) && text !== this.#drafts[BASE].text;
    if (
      sameData(this.#drafts[BASE].value, []) &&
      this.#drafts.some((draft, at) => isHollow(draft) && texts[at] === texts[BASE])
    ) return undefined;
    const rootOf = (draft: Draft, text: string): SyntaxNode =>
      (text === draft.text ? draft : open(format, text)).positions(text) ?? NO_NODE;
    const woven = texts.every((text) => text === texts[BASE]) && !merge.hasTexts
      ? { text: texts[BASE], clashes: [] }
      : weave(texts, three((at) => rootOf(this.#drafts[at], texts[at])), merge, {
        preferred,
        comment: format.members?.comment,
      });
    if (!holds(this.#drafts[OURS], woven.text, merge.value)) return undefined;
    const document = this.#remarks.withoutSurplus(open(format, woven.text));
    if (this.#repeatsKey(document) || (document.text !== woven.text && !holds(document, document.text, merge.value))) {
      return undefined;
    }
    const root = merge.clashes.length > 0 && document.positions(document.text);
    const contested = root ? contestedIn(document.text, root, merge.value, merge) : [];
    return { document, clashes: [...merge.clashes, ...woven.clashes], contested };
  }

  /** `undefined` if no text could be made that holds all that both sides have done. */
  merge(mayTryAgain = true): Merged | undefined {
    const ours = this.#disputes.length > 0 ? undefined : this.#resolve(this.#ours, OURS);
    const theirs = ours?.clashes.length ? this.#resolve(this.#mergeValues(THEIRS), THEIRS) : ours;
    if (!ours || !theirs) return undefined;
    if (this.#remarks.findLost([ours.document, theirs.document], this.#drafts)) {
      // The members that have those comments now count as changed.
      this.#ours = this.#mergeValues(OURS);
      return mayTryAgain ? this.merge(false) : undefined;
    }
    const texts = [ours.document.text, theirs.document.text];
    return {
      hunks: ours === theirs ? [texts[0]!] : contrast(texts, [ours.contested, theirs.contested]),
      clashes: ours.clashes,
    };
  }

  /**
   * The fallback if `merge` fails: patches each side's text to the merged value, and makes each difference a conflict.
   */
  contrastSides(): Hunk[] | undefined {
    const texts = ([OURS, THEIRS] as const).map((side) => {
      const [draft, { value, strands }] = [this.#drafts[side], this.#mergeValues(side)];
      const text = patchDraft(draft, prepare(draft.format, value, { path: "" }) && value, side, strands);
      return holds(draft, text, value) ? text : "";
    });
    return this.#disputes.length > 0 || texts.includes("") || texts[0] === texts[1]
      ? undefined
      : contrast(texts, [[], []]);
  }

  /** The conflicts between values. If there are none, the whole document is one conflict. */
  get clashes(): Clash[] {
    const all = [...this.#disputes, ...this.#ours.clashes];
    return all.length > 0 ? all : [{ pointer: "", values: this.#drafts.map(({ value }) => value) }];
  }
}
