// Parses and patches the three versions of a merge. A change that one side has made to its whole text, such as a new
// indentation, is first applied to the other two.
import { DirobjError } from "@dirobj/directory-to-object";
import type { Document, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { isMarked, openDocument, sameValue } from "@dirobj/directory-to-object/internal";
import { partSyntaxOf } from "../syntax/parts.ts";
import { applySplices } from "../syntax/splice.ts";
import { holds, tryParse } from "../syntax/write.ts";
import { pairItems } from "../values/pair_items.ts";
import { pick } from "./lines.ts";
import { type SideMove, withMoves } from "./moves.ts";
import { BASE, OURS, THEIRS, type Three, three, type Version } from "./sides.ts";
import { keysIn } from "./strands.ts";
import type { ValueMerge } from "./values.ts";

/** One version, with LF line ends. */
export interface Draft extends Document {
  readonly format: WritableFormat;
  readonly value: unknown;
}

export const open = (format: WritableFormat, text: string): Document =>
  openDocument(format, text, { bigIntegers: "bigint" });

/** Throws if the text does not parse. */
export function readDraft(format: WritableFormat, text: string): Draft {
  const document = open(format, text);
  return { ...document, format, value: document.parse(text) };
}

/** If one side has changed the indentation, reindents the other versions, so that their new lines get it too. */
function withOneIndentation(drafts: Three<Draft>): Three<Draft> {
  const { format } = drafts[OURS];
  const indentation = partSyntaxOf(format)?.indentation;
  const units = drafts.map(({ text }) => indentation?.unitOf(text));
  const unit = pick(units) ?? units[OURS];
  return three((at) => {
    const text = unit && units[at] !== unit && indentation!.reindent(drafts[at].text, unit);
    return text && holds(drafts[at], text, drafts[at].value) ? readDraft(format, text) : drafts[at];
  });
}

/** Gives all versions the header in which one side has renamed a column. Otherwise every row would count as changed. */
function withOneHeader(drafts: Three<Draft>): Three<Draft> {
  const namesIn = (value: unknown): string[] => Object.keys((Array.isArray(value) && value[0]) || {});
  const lines = drafts.map(({ text }) => /.*/.exec(text)![0]);
  const line = pick(lines);
  const isTable = ({ value, positions, text }: Draft): boolean =>
    Array.isArray(value) && positions(text)?.header?.start === 0;
  if (line === undefined || line === lines[BASE] || !drafts.every(isTable)) return drafts;
  const texts = drafts.map(({ text }) => text.replace(/.*/, () => line));
  const areRenamed = drafts.every((draft, at) => {
    const value = tryParse(draft, texts[at]!);
    const [olds, news] = [namesIn(draft.value), namesIn(value)];
    return value !== undefined && olds.length === news.length &&
      news.every((name, index) => [-1, index].includes(olds.indexOf(name)));
  });
  return areRenamed ? three((at) => readDraft(drafts[at].format, texts[at]!)) : drafts;
}

export function readDrafts(texts: Three<string>, format: WritableFormat): Three<Draft> {
  const [ours, theirs] = [readDraft(format, texts[OURS]), readDraft(format, texts[THEIRS])];
  // With no base, both sides have added the file.
  const base = readDraft(
    format,
    texts[BASE].trim() === "" ? format.write(Array.isArray(ours.value) ? [] : {}) : texts[BASE],
  );
  // If any version is a stream of documents, read all three as streams, even one that has a single document.
  const stream = [base, ours, theirs].some(({ value }) => Array.isArray(value) && isMarked(value)) &&
    partSyntaxOf(format)?.stream?.();
  return withOneHeader(withOneIndentation(stream ? three((at) => readDraft(stream, texts[at])) : [base, ours, theirs]));
}

/** The draft's text, patched to hold the value `after`. `strands` say which old list item each new item continues. */
export function patchDraft(draft: Draft, after: unknown, version: Version, strands?: ValueMerge["strands"]): string {
  if (sameValue(draft.value, after)) return draft.text;
  const refuse = (reason: string): DirobjError => new DirobjError("PATCH", "", reason);
  const document = {
    ...draft,
    refuse,
    warn(code: string, reason: string): void {
      if (code === "ALIAS") throw refuse(reason);
    },
    matchItems: (before: readonly unknown[], items: readonly unknown[]) =>
      strands?.has(items)
        ? Array.from(
          strands.get(items)!.values(),
          ({ keys }) => keys[version] === undefined ? undefined : Number(keys[version]),
        )
        : pairItems(before, items, undefined).matches,
    renamedKeys: () => new Map(),
    wroteAnew(): void {},
  };
  return draft.format.patch?.(document, draft.value, after) ?? draft.format.write(after, draft);
}

/** Applies to one version the moves that it has not made itself. Each moved member keeps its text. */
export function followMoves(draft: Draft, version: Version, all: readonly SideMove[]): Draft {
  const [{ format }, moves] = [draft, all.filter(({ mover }) => mover !== version)];
  if (moves.length === 0) return draft;
  const { value, places } = withMoves(draft.value, version, moves);
  const moved = readDraft(format, patchDraft(draft, value, version));
  const splices = moves.flatMap(({ from }, at) => {
    const clipping = format.cut?.(draft, keysIn(from, version), false);
    return clipping && format.paste?.(moved, places[at]!, { ...clipping, headings: [] }) || [];
  });
  const pasted = applySplices(moved.text, splices);
  return holds(moved, pasted, value) ? readDraft(format, pasted) : moved;
}
