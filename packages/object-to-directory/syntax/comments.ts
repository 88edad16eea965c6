// Decides which member a comment belongs to. A member owns the comments directly above it, the comment at the end of
// its line, and the comments below it that are indented more deeply. Any other comment is a heading, which belongs to
// the container.
import { columnOf, dedent, indentAt, lineEnd, lineStart } from "./lines.ts";

/** Matches `#`, `//` and block comments. It is used only between members, so it cannot match inside a string. */
export const COMMENTS = /(?:\/\/|#)[^\n]*|\/\*[^]*?\*\//g;

/** A text, and the pattern of its comments. The default is `COMMENTS`. */
export interface Commented {
  readonly text: string;
  readonly comment?: RegExp | undefined;
}

/** A line that may come before a file's first comment: a blank line, `---` or a YAML directive. */
const OPENING = /^(?:\s*|---|%.*)$/;
const patterns = new Map<string, RegExp>();

/** Compiles `template` to a regular expression, in which `©` matches one comment. */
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
 * The start of the comments above the member at `start` that belong to it, or `start` if there are none. The search
 * goes back no further than `floor`. A comment at the top of a file belongs to the file, unless each of the member's
 * `siblings` has a comment too.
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

/**
 * The end of the line at `offset`, extended over the comments below it that are indented more deeply than both `column`
 * and the next line of content.
 */
export function trailEnd(source: Commented, offset: number, column: number): number {
  const end = lineEnd(source.text, offset);
  const next = skip(source, end, "(?:\\s*©(?![^\\n]))*");
  if (next === end) return end;
  const deepest = Math.max(column, indentAt(source.text, skip(source, next, "\\s*")).length);
  return skip(source, end, `(?:(?:\\n[ \\t]*(?=\\n))*\\n[ \\t]{${deepest + 1},}©)*`);
}

/** The comment at the end of the line, if nothing but a comma stands between `offset` and that comment. */
export function commentBeside(source: Commented, offset: number): string | undefined {
  const rest = source.text.slice(offset, lineEnd(source.text, offset));
  return withComment("^[ \\t]*,?[ \\t]*((?:(?=(©))\\2[ \\t]*)+),?[ \\t]*$", source, "").exec(rest)?.[1]?.trimEnd();
}
