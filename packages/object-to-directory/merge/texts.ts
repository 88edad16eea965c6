// Merges three texts by their structure. Their values are merged first, and each text is then patched to the result.
// What still differs between the three is comments and spelling, which are woven together.
import { DirobjError } from "@dirobj/directory-to-object";
import type { Document, SyntaxNode, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { diffValues, openDocument, sameData, sameValue, toPointer } from "@dirobj/directory-to-object/internal";
import { placeAt } from "../syntax/clipping.ts";
import { partSyntaxOf } from "../syntax/parts.ts";
import { applySplices } from "../syntax/splice.ts";
import { holds, prepare, tryParse } from "../syntax/write.ts";
import type { FieldAt } from "../values/identity.ts";
import { pairItems } from "../values/pair_items.ts";
import { contrast, type Hunk, pick } from "./lines.ts";
import { canFollow, findMoves, keysIn, type Move, withMoves } from "./moves.ts";
import { markHolders, remarksIn } from "./remarks.ts";
import { BASE, OURS, type Side, THEIRS, type Three, three, type Version } from "./sides.ts";
import { type Clash, type Strand, ValueMerge } from "./values.ts";
import { contestedIn, weave } from "./weave.ts";

/** One version, with LF line ends. */
interface Draft extends Document {
  readonly value: unknown;
}

export const open = (format: WritableFormat, text: string): Document =>
  openDocument(format, text, { bigIntegers: "bigint" });

function repeatsIn(node: SyntaxNode | undefined): number {
  const members = node?.members ?? [];
  const own = node?.kind === "object" ? members.length - new Set(members.map(({ key }) => key)).size : 0;
  return members.reduce((sum, member) => sum + repeatsIn(member.node), own);
}

export class TextMerge {
  /** Where the conflicts get our values. */
  readonly #ours: ValueMerge;
  readonly #format: WritableFormat;
  readonly #fieldAt: FieldAt;
  readonly #annotated = new Map<unknown, Set<string>>();
  /** The comments that a side has and the base has not. */
  readonly #remarks = new Set<string>();
  /** Members that one side has moved, and the other has removed or moved elsewhere. */
  readonly #disputed: Move[];
  #drafts: Three<Draft>;

  /** Throws if a text does not parse. */
  constructor(texts: Three<string>, format: WritableFormat, fieldAt: FieldAt) {
    this.#format = format;
    this.#fieldAt = fieldAt;
    const [ours, theirs] = [this.#read(texts[OURS]), this.#read(texts[THEIRS])];
    // With no base, both sides have added the file.
    const base = texts[BASE].trim() === "" ? format.write(Array.isArray(ours.value) ? [] : {}) : texts[BASE];
    this.#drafts = [this.#read(base), ours, theirs];
    this.#shareIndentation();
    const first = this.#mergeValues(OURS);
    const moves = findMoves(first);
    const followed = moves.filter(canFollow);
    for (const at of [BASE, OURS, THEIRS]) this.#follow(at, followed.filter(({ mover }) => mover !== at));
    this.#ours = followed.length > 0 ? this.#mergeValues(OURS) : first;
    this.#disputed = moves.filter(({ from }) => !from.isContested);
  }

  #read(text: string): Draft {
    const document = open(this.#format, text);
    return { ...document, value: document.parse(text) };
  }

  #replace(version: Version, draft: Draft): void {
    this.#drafts = three((at) => at === version ? draft : this.#drafts[at]);
  }

  /** If a side has indented the text anew, so are the others, as their new lines could not follow by themselves. */
  #shareIndentation(): void {
    const indentation = partSyntaxOf(this.#format)?.indentation;
    const units = this.#drafts.map(({ text }) => indentation?.unitOf(text));
    const unit = pick(units) ?? units[OURS];
    for (const at of [BASE, OURS, THEIRS].filter((at) => unit && units[at] !== unit)) {
      const draft = this.#drafts[at];
      const text = indentation!.reindent(draft.text, unit!);
      if (holds(draft, text, draft.value)) this.#replace(at, this.#read(text));
    }
  }

  #remarksIn({ text, positions }: Document): [string, number][] {
    return /[#;!]|\/[/*]/.test(text) || this.#format.members?.comment
      ? remarksIn(text, positions(text), this.#format.members?.comment)
      : [];
  }

  #mergeValues(preferred: Side): ValueMerge {
    const old = new Set(this.#remarksIn(this.#drafts[BASE]).map(([remark]) => remark));
    for (const draft of this.#drafts.slice(1)) {
      const added = this.#remarksIn(draft).filter(([remark]) => !old.has(remark));
      const root = added.length > 0 && draft.positions(draft.text);
      for (const [remark] of added) this.#remarks.add(remark);
      if (!root) continue;
      markHolders(draft.text, root, draft.value, added.map(([, offset]) => offset), (container, key) => {
        this.#annotated.set(container, (this.#annotated.get(container) ?? new Set()).add(key));
      });
    }
    return new ValueMerge(three((at) => this.#drafts[at].value), {
      fieldAt: this.#fieldAt,
      isAnnotated: (container, key) => this.#annotated.get(container)?.has(key) === true,
      sourceOf: (strand, version) => {
        const { text, positions } = this.#drafts[version];
        const place = placeAt(positions(text), keysIn(strand, version));
        return place ? text.slice(place.node.start, place.node.end) : "";
      },
      parse: (text) => tryParse(this.#drafts[OURS], text),
    }, preferred);
  }

  /** `strands` say which old item each new one is, where the merge has settled that. */
  #patch(version: Version, after: unknown, strands?: Map<unknown, Map<string, Strand>>): string {
    const draft = this.#drafts[version];
    if (sameValue(draft.value, after)) return draft.text;
    const refuse = (reason: string): DirobjError => new DirobjError("PATCH", "", reason);
    const patched = this.#format.patch?.(
      {
        ...draft,
        refuse,
        warn(code, reason) {
          if (code === "ALIAS") throw refuse(reason);
        },
        matchItems: (before, items) =>
          strands?.has(items)
            ? Array.from(
              strands.get(items)!.values(),
              ({ keys }) => keys[version] === undefined ? undefined : Number(keys[version]),
            )
            : pairItems(before, items, undefined).matches,
        renamedKeys: () => new Map(),
        wroteAnew() {},
      },
      draft.value,
      after,
    );
    return patched ?? this.#format.write(after, draft);
  }

  /** Makes the other side's moves in a version, with the members' own texts. */
  #follow(version: Version, moves: readonly Move[]): void {
    if (moves.length === 0) return;
    const [{ cut, paste }, draft] = [this.#format, this.#drafts[version]];
    const { value, places } = withMoves(draft.value, version, moves);
    const moved = this.#read(this.#patch(version, value));
    const splices = moves.flatMap(({ from }, at) => {
      const clipping = cut?.(draft, keysIn(from, version), false);
      return clipping && paste?.(moved, places[at]!, { ...clipping, headings: [] }) || [];
    });
    const pasted = applySplices(moved.text, splices);
    this.#replace(version, holds(moved, pasted, value) ? this.#read(pasted) : moved);
  }

  /** Whether a text that was merged by lines has each change on the right member. */
  accepts(text: string): boolean {
    const { value, clashes } = this.#ours;
    const soft = new Set(clashes.map(({ pointer }) => pointer));
    const found = tryParse(this.#drafts[OURS], text);
    if (found === undefined || !clashes.every(({ isSoft }) => isSoft) || this.#disputed.length > 0) return false;
    if (!diffValues(value, found).every(({ kind, pointer }) => kind === "reordered" || soft.has(pointer))) return false;
    return !this.#repeatsKey(open(this.#format, text));
  }

  /** A file may have had repeated keys all along. */
  #repeatsKey(document: Document): boolean {
    const countIn = ({ text, positions }: Document): number => repeatsIn(positions(text));
    const count = countIn(document);
    return count > 0 && count > Math.max(countIn(this.#drafts[OURS]), countIn(this.#drafts[THEIRS]));
  }

  #resolve(
    merge: ValueMerge,
    preferred: Side,
  ): { document: Document; clashes: Clash[]; contested: [number, number][] } | undefined {
    prepare(this.#format, merge.value, { path: "" });
    const patched = three((at) => {
      const text = this.#patch(at, merge.value, merge.strands);
      return text === this.#drafts[at].text ? this.#drafts[at] : open(this.#format, text);
    });
    const texts = three((at) => patched[at].text);
    const empty: SyntaxNode = { kind: "scalar", start: 0, end: 0, members: [] };
    const woven = texts.every((text) => text === texts[BASE]) && !merge.hasTexts
      ? { text: texts[BASE], clashes: [] }
      : weave(texts, three((at) => patched[at].positions(texts[at]) ?? empty), merge, {
        preferred,
        comment: this.#format.members?.comment,
      });
    const document = open(this.#format, woven.text);
    if (!sameData(tryParse(document, woven.text), merge.value) || this.#repeatsKey(document)) return undefined;
    const root = merge.clashes.length > 0 && document.positions(woven.text);
    return {
      document,
      clashes: [...merge.clashes, ...woven.clashes],
      contested: root ? contestedIn(woven.text, root, merge.value, merge) : [],
    };
  }

  /** `undefined` if no text could be made that holds all that both sides have done. */
  merge(): { hunks: Hunk[]; clashes: Clash[] } | undefined {
    const ours = this.#disputed.length > 0 ? undefined : this.#resolve(this.#ours, OURS);
    const theirs = ours?.clashes.length ? this.#resolve(this.#mergeValues(THEIRS), THEIRS) : ours;
    if (!ours || !theirs) return undefined;
    const kept = new Set(
      (this.#remarks.size > 0 ? [...new Set([ours, theirs])] : []).flatMap(({ document }) => this.#remarksIn(document))
        .map(([remark]) => remark),
    );
    if ([...this.#remarks].some((remark) => !kept.has(remark))) return undefined;
    const texts = [ours.document.text, theirs.document.text];
    return {
      hunks: ours === theirs ? [texts[0]!] : contrast(texts, [ours.contested, theirs.contested]),
      clashes: ours.clashes,
    };
  }

  /** The conflicts of the values, or else the whole as one. */
  get clashes(): Clash[] {
    const disputes = this.#disputed.map(({ from }) => ({
      pointer: toPointer(keysIn(from, BASE)),
      values: from.values,
    }));
    const all = [...disputes, ...this.#ours.clashes];
    return all.length > 0 ? all : [{ pointer: "", values: this.#drafts.map(({ value }) => value) }];
  }
}
