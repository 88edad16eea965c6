// Restores the original text (comments, quotes, digits) of moved and copied values. It runs after the patcher, so the
// text already holds the right value.
import type { Clipping, EditedDocument, Splice, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { isContainer, type PlainObject, sameValue, setOwn, toPointer } from "@dirobj/directory-to-object/internal";
import { withComment } from "../syntax/comments.ts";
import { applySplices } from "../syntax/splice.ts";
import { DROPS_COMMENTS, holds } from "../syntax/write.ts";
import type { FileEdit } from "./file_edit.ts";
import { withNewComments } from "./new_comments.ts";
import { keysOf, type Trace } from "./trace.ts";

/** A value in the new text, and the old text to paste over it. */
interface Graft {
  readonly keys: readonly string[];
  readonly trace: Trace;
  readonly clipping: Clipping;
  /** Whether the value was moved and not copied, and so takes its comments along. */
  readonly isMove: boolean;
  splices?: Splice[] | undefined;
}

const NO_COMMENTS = { headings: [], above: [], beside: undefined };
const COMMENT = /(?<=^|\s)(?:#|\/\/|\/\*).*/gm;

class Grafter {
  /** The comments of moved values. If one is missing from the final text, the edit warns. */
  readonly atRisk: string[] = [];
  readonly #file: FileEdit;
  readonly #format: WritableFormat;
  /** The text before any graft, and its lines once they are needed. */
  readonly #start: string;
  #lines: ReadonlySet<string> | undefined;
  #found: Graft[] = [];

  constructor(file: FileEdit, start: string) {
    this.#start = start;
    this.#file = file;
    this.#format = file.format;
  }

  takeFound(): Graft[] {
    return this.#found.splice(0);
  }

  /** Looks for grafts inside a value that still has its old text. */
  searchKept(trace: Trace, keys: readonly string[]): void {
    const { value } = trace;
    if (trace.spelling !== undefined) return this.searchNew(trace, keys, false, false);
    if (this.#file.rewritten.has(value)) return this.#searchMembers(trace, keys, true);
    for (const key of trace.isChanged && isContainer(value) ? Object.keys(value) : []) {
      const member = trace.member(key);
      const isKept = member.how === "stayed" || (member.how === "renamed" && this.#file.renamed.has(value));
      if (isKept) this.searchKept(member, [...keys, key]);
      else this.searchNew(member, [...keys, key], member.how !== "copied", false);
    }
  }

  #searchMembers(trace: Trace, keys: readonly string[], isMove: boolean): void {
    for (const key of isContainer(trace.value) && (trace.origin || trace.isChanged) ? Object.keys(trace.value) : []) {
      const member = trace.member(key);
      const hasStayed = member.how === "stayed";
      this.searchNew(member, [...keys, key], hasStayed ? isMove : member.how !== "copied", hasStayed);
    }
  }

  /** Looks for grafts in a newly written value. `withHeadings` keeps its headings, as its siblings move with it. */
  searchNew(trace: Trace, keys: readonly string[], isMove: boolean, withHeadings: boolean): void {
    const add = (clipping: Clipping): void => void this.#found.push({ keys, trace, clipping, isMove });
    if (trace.spelling !== undefined) return add({ ...NO_COMMENTS, text: trace.spelling });
    const cut = trace.origin && this.#file.sources.cut(trace.origin, !isMove);
    if (!cut) return this.#searchMembers(trace, keys, isMove);
    const { clipping, format } = cut;
    if (isMove) this.#noteRisk(trace, clipping, format.members?.comment);
    if (trace.mayBeChance && clipping.text !== String(trace.value)) {
      const reason = `is spelled as the equal number that left ${toPointer(keysOf(trace.origin!))}`;
      this.#file.warn("SPELLING", `${toPointer(keys)} ${reason}; if they are unrelated, make two edits`);
    }
    if (format.paste === this.#format.paste) {
      add({ ...clipping, ...isMove ? this.#commentsToMove(clipping, cut.depth, withHeadings) : NO_COMMENTS });
      if (clipping.text !== undefined) return;
    } else if (typeof trace.value === "number") {
      // Between formats only a number can keep its spelling.
      add({ ...NO_COMMENTS, text: clipping.text });
    }
    this.#searchMembers(trace, keys, isMove);
  }

  /** The comments at a file's top are left out if this text has them already, as it does when its root is wrapped. */
  #commentsToMove({ headings, above }: Clipping, depth: number, withHeadings: boolean): Partial<Clipping> {
    if (depth === 0) return { headings: this.#notYetHere(headings), above: this.#notYetHere(above) };
    if (!withHeadings) return { headings: [] };
    return { headings: depth === 1 ? this.#notYetHere(headings) : headings };
  }

  #notYetHere(comments: readonly string[]): string[] {
    return comments.filter((comment) => {
      const here = this.#lines ??= new Set(this.#start.split("\n").map((line) => line.trim()));
      return comment.split("\n").some((line) => !here.has(line.trim()));
    });
  }

  #noteRisk(trace: Trace, { above, beside, text, mayHaveComments }: Clipping, comment: RegExp | undefined): void {
    const inner = mayHaveComments && !trace.isChanged
      ? text?.match(comment ? withComment("©", { text, comment }, "g") : COMMENT) ?? []
      : [];
    for (const each of [...above, beside ?? "", ...inner]) this.atRisk.push(each.split("\n")[0]!.trim());
  }

  /** When a value cannot be pasted whole, its comments and its members are pasted separately. */
  fallBack({ keys, trace, clipping, isMove }: Graft): void {
    if (clipping.text === undefined) return;
    const { headings, above, beside } = clipping;
    if (headings.length + above.length > 0 || beside) {
      this.#found.push({ keys, trace, isMove, clipping: { headings, above, beside, text: undefined } });
    }
    this.#searchMembers(trace, keys, isMove);
    if (trace.spelling !== undefined || typeof trace.value === "number") {
      this.#file.warn("SPELLING", `${toPointer(keys) || "its value"} cannot be spelled here as it was written`);
    }
  }
}

/** The value that the text holds right after the grafts are pasted: each graft's old value is in its new place. */
function withOldValues(value: unknown, grafts: readonly Graft[], copies = new Set<unknown>()): unknown {
  const holder = { root: value };
  for (const { keys, trace, clipping } of grafts) {
    if (!trace.isChanged || trace.spelling !== undefined || clipping.text === undefined) continue;
    let [container, key]: [PlainObject, string] = [holder, "root"];
    for (const next of keys) {
      const inner = container[key] as PlainObject;
      const copy = copies.has(inner) ? inner : Array.isArray(inner) ? [...inner] : { ...inner };
      copies.add(copy);
      setOwn(container, key, copy);
      [container, key] = [copy as PlainObject, next];
    }
    setOwn(container, key, trace.origin!.value);
  }
  return holder.root;
}

function spliced({ text }: EditedDocument, grafts: readonly Graft[]): string {
  return applySplices(text, grafts.flatMap(({ splices }) => splices!));
}

/** The grafts with which the text still parses to the right value. Tries them all together, then bisects. */
function validGrafts(document: EditedDocument, value: unknown, grafts: Graft[], accepted: Graft[] = []): Graft[] {
  const all = [...accepted, ...grafts];
  if (grafts.length === 0 || holds(document, spliced(document, all), withOldValues(value, all))) return all;
  if (grafts.length === 1) return accepted;
  const half = grafts.length >> 1;
  return validGrafts(
    document,
    value,
    grafts.slice(half),
    validGrafts(document, value, grafts.slice(0, half), accepted),
  );
}

/** For a value that goes into a text file, which has no place for the comments that would move with it. */
export function warnOfLostComments(sources: FileEdit["sources"], trace: Trace, warn: FileEdit["warn"]): void {
  const { above = [], beside } =
    (trace.how !== "copied" && trace.origin && sources.cut(trace.origin, false)?.clipping) || {};
  if (above.length > 0 || beside) warn("COMMENTS", DROPS_COMMENTS);
}

/** Returns the text `start` with all grafts made. `isKept` means that `start` is a patch of the value's old text. */
export function graft(file: FileEdit, start: string, value: unknown, trace: Trace, isKept: boolean): string {
  const { format } = file;
  if (!format.paste) return withNewComments(file, start, value, trace);
  const grafter = new Grafter(file, start);
  if (isKept) grafter.searchKept(trace, []);
  else grafter.searchNew(trace, [], trace.how !== "copied", false);
  let text = start;
  // Each round pastes old texts and patches them. Values that moved within those texts are pasted in the next round.
  for (let grafts = grafter.takeFound(); grafts.length > 0; grafts = grafter.takeFound()) {
    const document = file.open(text);
    for (const each of grafts) each.splices = format.paste(document, each.keys, each.clipping);
    const isIdle = ({ splices, trace }: Graft): boolean =>
      (!trace.isChanged || !isContainer(trace.value)) &&
      splices?.every((splice) => text.slice(splice.start, splice.end) === splice.text) === true;
    const needed = grafts.filter((each) => !isIdle(each));
    let accepted = validGrafts(document, value, needed.filter(({ splices }) => splices));
    const staged = withOldValues(value, accepted, file.inStep);
    const pasted = spliced(document, accepted);
    const patched = sameValue(staged, value) ? pasted : format.patch?.(file.open(pasted), staged, value);
    if (patched !== undefined && (patched === pasted || holds(document, patched, value))) text = patched;
    else accepted = [];
    const done = new Set(accepted);
    for (const each of needed) {
      if (!done.has(each)) grafter.fallBack(each);
      else if (each.clipping.text !== undefined && each.trace.spelling === undefined) {
        grafter.searchKept(each.trace, each.keys);
      }
    }
  }
  if (grafter.atRisk.some((comment) => !text.includes(comment))) file.warn("COMMENTS", DROPS_COMMENTS);
  return withNewComments(file, text, value, trace);
}
