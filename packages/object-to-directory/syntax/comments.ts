// Which comments belong to a member, and go where it goes.
import { dedent, indentAt, lineEnd, lineStart } from "./lines.ts";

/** Nothing but these, punctuation and space stands between members, so one pattern serves every format. */
export const COMMENTS = /(?:\/\/|#)[^\n]*|\/\*[^]*?\*\//g;
const BESIDE = new RegExp(`^[ \\t]*,?[ \\t]*((?:(?=(${COMMENTS.source}))\\2[ \\t]*)+),?[ \\t]*$`);
/** What may come before a file's first comment. */
const OPENING = /^(?:\s|^---$|^%.*$)*$/m;

export interface Lead {
  /** The comments that stand directly above the member, or before it on its line. */
  readonly own: string[];
  /** Those above them, which a blank line or deeper indentation sets apart. */
  readonly headings: string[];
  /** Where its own start, or else the member. */
  readonly start: number;
}

function isAtTop(text: string, offset: number): boolean {
  return offset < 256 && text.slice(0, offset).split("\n").every((line) => OPENING.test(line.trimEnd()));
}

/** The comments between `floor` and a member. Those at the top of a file are about the file. */
export function leadOf(text: string, floor: number, start: number): Lead {
  const line = lineStart(text, start);
  const column = indentAt(text, start).length;
  const startsLine = (offset: number): boolean => lineStart(text, offset) + indentAt(text, offset).length === offset;
  const comments = [...text.slice(floor, start).matchAll(COMMENTS)]
    .map(({ 0: written, index }) => ({ written, start: floor + index, end: floor + index + written.length }))
    .filter((comment) => startsLine(comment.start) || comment.start >= line);
  let first = comments.length;
  for (let next = start; first > 0; next = comments[--first]!.start) {
    const above = comments[first - 1]!;
    const isDeeper = above.start < line && indentAt(text, above.start).length > column;
    if (isDeeper || !/^[ \t]*\n?[ \t]*$/.test(text.slice(above.end, next))) break;
  }
  if (first === 0 && comments[0] && isAtTop(text, comments[0].start)) first = comments.length;
  const texts = comments.map((comment) => dedent(comment.written, indentAt(text, comment.start).length));
  return { own: texts.slice(first), headings: texts.slice(0, first), start: comments[first]?.start ?? start };
}

/** The comment that ends the line, if only that and a comma follow the offset. */
export function commentBeside(text: string, offset: number): string | undefined {
  return BESIDE.exec(text.slice(offset, lineEnd(text, offset)))?.[1]?.trimEnd();
}
