// The one rule for who owns a comment. A member owns those directly above it, the one beside it, and those below it
// that are indented more deeply. Any other comment is a heading, which belongs to the container.
import { columnOf, dedent, indentAt, lineEnd, lineStart } from "./lines.ts";

/** Only comments, commas and space stand between members, so this one pattern serves most formats. */
export const COMMENTS = /(?:\/\/|#)[^\n]*|\/\*[^]*?\*\//g;

/** A text, and what a comment in it looks like if that is not `COMMENTS`. */
export interface Commented {
  readonly text: string;
  readonly comment?: RegExp | undefined;
}

/** What may come before a file's first comment. */
const OPENING = /^(?:\s*|---|%.*)$/;
const patterns = new Map<string, RegExp>();

/** The expression `template`, in which `©` stands for one comment. */
export function withComment(template: string, { comment = COMMENTS }: Commented, flags = "y"): RegExp {
  const key = `${flags} ${template} ${comment.source}`;
  if (!patterns.has(key)) patterns.set(key, new RegExp(template.replaceAll("©", () => `(?:${comment.source})`), flags));
  return patterns.get(key)!;
}

/** The offset after what `template` matches at `start`, or `start` if it does not match. */
export function skip(source: Commented, start: number, template: string): number {
  const pattern = withComment(template, source);
  pattern.lastIndex = start;
  return pattern.test(source.text) ? pattern.lastIndex : start;
}

export function commentsIn(source: Commented, start: number, end: number): string[] {
  return Array.from(
    source.text.slice(start, end).matchAll(withComment("©", source, "g")),
    (found) => dedent(found[0], indentAt(source.text, start + found.index).length),
  );
}

function hasCommentAbove(source: Commented, start: number): boolean {
  const line = lineStart(source.text, start);
  const above = lineStart(source.text, Math.max(0, line - 1));
  return line > 0 && skip(source, above, "[ \\t]*©") > above;
}

/**
 * Where the comments start that belong to the member at `start`, or else `start`. They come after `floor`.
 * A comment at the top of a file is about the file, unless each of the member's `siblings` has a comment too.
 */
export function leadStart(
  source: Commented,
  floor: number,
  start: number,
  siblings: () => readonly { readonly start: number }[] = () => [],
): number {
  const { text } = source;
  const comments = [...text.slice(floor, start).matchAll(withComment("©", source, "g"))];
  let lead = start;
  for (const { 0: written, index } of comments.reverse()) {
    const at = floor + index;
    const indent = indentAt(text, at);
    const isOnOwnLine = columnOf(text, at) === indent.length && indent.length <= columnOf(text, start);
    const isAdjacent = /^[ \t]*\n?[ \t]*$/.test(text.slice(at + written.length, lead));
    if (!isAdjacent || (!isOnOwnLine && at < lineStart(text, start))) return lead;
    lead = at;
  }
  const isAtTop = lead < start && lead < 256 &&
    text.slice(0, lead).split("\n").every((line) => OPENING.test(line.trimEnd()));
  const all = isAtTop ? siblings() : [];
  return !isAtTop || (all.length > 1 && all.every((each) => hasCommentAbove(source, each.start))) ? lead : start;
}

/** The end of the line at `offset`, or of the last comment below it that is deeper than `column` and than what follows. */
export function trailEnd(source: Commented, offset: number, column: number): number {
  const end = lineEnd(source.text, offset);
  const next = skip(source, end, "(?:\\s*©(?![^\\n]))*");
  if (next === end) return end;
  const deepest = Math.max(column, indentAt(source.text, skip(source, next, "\\s*")).length);
  return skip(source, end, `(?:(?:\\n[ \\t]*(?=\\n))*\\n[ \\t]{${deepest + 1},}©)*`);
}

/** The comment that ends the line, if only that and a comma follow the offset. */
export function commentBeside(source: Commented, offset: number): string | undefined {
  const rest = source.text.slice(offset, lineEnd(source.text, offset));
  return withComment("^[ \\t]*,?[ \\t]*((?:(?=(©))\\2[ \\t]*)+),?[ \\t]*$", source, "").exec(rest)?.[1]?.trimEnd();
}
