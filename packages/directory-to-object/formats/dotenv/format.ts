import { recordsNode, scalarNode } from "../../syntax/tree.ts";
import type { Format, ParseContext } from "../../types/format.ts";
import { type PlainObject, setOwn } from "../../values/values.ts";

// Gives the same values as the dotenv package, but reports the bad lines and repeated names that dotenv ignores.
const NAME = /[ \t]*(?:export[ \t]+)?([\w.-]+)(?:[ \t]*=|:(?=[ \t]))[ \t]*/y;
const REST_OF_LINE = /[ \t]*(#[^\n]*)?(?:\n|$)/y;
const UNQUOTED = /[^#\n]*/y;

interface Assignment {
  readonly name: string;
  readonly written: string;
  /** The offset of the line. */
  readonly offset: number;
  /** The offset of the value. */
  readonly start: number;
}

function split(
  text: string,
  fail: (offset: number, reason: string) => Error,
): { assignments: Assignment[]; hasComments: boolean } {
  const assignments: Assignment[] = [];
  let hasComments = false;
  let offset = 0;
  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    offset += match?.[0].length ?? 0;
    return match;
  }
  function takeLineEnd(): boolean {
    const match = take(REST_OF_LINE);
    hasComments ||= match?.[1] !== undefined;
    return match !== null;
  }
  /** An escaped quote ends the value only if no later quote can. */
  function takeQuoted(quote: string): void {
    const start = offset;
    let end = -1;
    for (
      let at = text.indexOf(quote, start + 1);
      at >= 0;
      at = text[at - 1] === "\\" ? text.indexOf(quote, at + 1) : -1
    ) {
      REST_OF_LINE.lastIndex = at + 1;
      if (REST_OF_LINE.test(text)) end = at + 1;
    }
    if (end < 0) throw fail(start, "this quote is not closed, or text follows the closing one");
    offset = end;
  }
  while (offset < text.length) {
    const lineStart = offset;
    if (takeLineEnd()) continue;
    const name = take(NAME)?.[1];
    if (name === undefined) throw fail(lineStart, "expected NAME=value, a comment or a blank line");
    const start = offset;
    if (/["'`]/.test(text[start] ?? "")) takeQuoted(text[start]!);
    else if (/\S$/.test(take(UNQUOTED)![0].slice(-1)) && text[offset] === "#") {
      throw fail(offset, "a # in an unquoted value, which some readers take for a comment; quote the value");
    }
    assignments.push({ name, written: text.slice(start, offset), offset: lineStart, start });
    takeLineEnd();
  }
  return { assignments, hasComments };
}

function valueOf(written: string): string {
  if (!/^["'`]/.test(written)) return written.trim();
  const inner = written.slice(1, -1);
  return written.startsWith('"') ? inner.replaceAll("\\n", "\n").replaceAll("\\r", "\r") : inner;
}

const plainError = (_: number, reason: string): Error => new Error(reason);

/** Lines of `NAME=value`. */
export const dotenvFormat: Format = {
  name: "dotenv",
  extensions: [".env"],
  parse(text: string, context: ParseContext) {
    const variables: PlainObject = {};
    for (const { name, written, offset, start } of split(text, (at, reason) => context.error(at, reason)).assignments) {
      if (Object.hasOwn(variables, name)) context.repeatedKey(offset);
      if (written === "" && /^=#\S/.test(text.slice(start - 1, start + 2))) {
        context.warn(
          start,
          "this # starts a comment, so the value is empty; if the # belongs to the value, put the value in quotes",
          "AMBIGUOUS",
        );
      }
      setOwn(variables, name, valueOf(written));
    }
    return variables;
  },
  records: (text) =>
    recordsNode(
      "object",
      split(text, plainError).assignments.map(({ name, written, offset, start }) => ({
        key: name,
        start: offset,
        node: scalarNode(undefined, start, start + written.trimEnd().length),
      })),
    ),
  hasComments: (text) => split(text, plainError).hasComments,
};
