// Records how the scalars and keys of a value were written, for `keepSpelling`.
import type { Format } from "../types/format.ts";
import type { SyntaxMember, SyntaxNode } from "../types/syntax.ts";
import { isMarked } from "../values/marks.ts";
import { noteOrder, noteSpelling, noteWritten, spellingOf, type Written, writtenAt } from "../values/spelling.ts";
import { getOwn, isContainer, isIndexKey } from "../values/values.ts";
import { checkFitsInHeap } from "./memory.ts";
import { openDocument } from "./parse.ts";

/** A quick test of whether there may be any spelling to record. Finding positions is much slower. */
function maySayMore(value: unknown, { spelling }: Format, text: string): boolean {
  if (spelling?.mayDiffer) return spelling.mayDiffer(text);
  const holds = (each: unknown): boolean =>
    typeof each === "string"
      ? spelling?.hasDates === true && /^\d\d/.test(each)
      : typeof each === "number" || isMarked(each) ||
        (isContainer(each) &&
          Object.entries(each).some(([key, member]) => (!Array.isArray(each) && isIndexKey(key)) || holds(member)));
  return holds(value);
}

const isMerge = (member: SyntaxMember): boolean => (member as { isMerge?: boolean }).isMerge === true;

/** Records the spellings inside `root`. If `root` is a scalar with a spelling to keep, returns that spelling. */
export function noteDocument(root: unknown, format: Format, text: string, path = "document"): Written | undefined {
  /** What an alias or a merge key gives is written where its anchor is. */
  function membersOf(node: SyntaxNode): { key: string; node: SyntaxNode }[] {
    const own = (node as { target?: SyntaxNode }).target ?? node;
    if (!own.members.some(isMerge)) return own.members;
    return own.members.flatMap((member) =>
      !isMerge(member)
        ? member
        : (member.node.kind === "array" ? member.node.members.map((each) => each.node) : [member.node])
          .toReversed().flatMap(membersOf).filter(({ key }) => !own.members.some((other) => other.key === key))
    );
  }

  function visit(value: unknown, given: SyntaxNode): Written | undefined {
    const node = (given as { target?: SyntaxNode }).target ?? given;
    const inner = node.underKey === undefined ? value : getOwn(value, node.underKey);
    if (node.underKey !== undefined && isContainer(value)) noteSpelling(value).isTag = true;
    if (!isContainer(inner)) {
      const written = text.slice(node.start, node.end);
      const isDate = typeof value === "string" && format.spelling?.hasDates && written === value;
      return isDate || (typeof value === "number" && written !== String(value))
        ? { value, text: written, format: format.name }
        : undefined;
    }
    const members = membersOf(node);
    for (const { key, node } of members) noteWritten(inner, key, visit(getOwn(inner, key), node));
    if (!Array.isArray(inner) && members.some(({ key }) => isIndexKey(key))) {
      noteOrder(
        inner,
        members.map(({ key }) => key),
      );
    }
    return undefined;
  }

  if (!format.positions || !maySayMore(root, format, text)) return undefined;
  checkFitsInHeap("locate", format, [text], path);
  const node = openDocument(format, text).positions(text);
  return node && visit(root, node);
}

/** Copies the spellings of `source`'s scalars to `target`. `shift` is added to each array index. */
export function noteLike(source: object, target: object, shift = 0): void {
  for (const key of spellingOf(source)?.scalars?.keys() ?? []) {
    noteWritten(target, shift === 0 ? key : String(Number(key) + shift), writtenAt(source, key));
  }
}
