// Writes the pairs and sections of INI.
import type { Document, Splice, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { getOwn, isPlainObject, type PlainObject } from "@dirobj/directory-to-object/internal";
import { hang, indentAt } from "../../syntax/lines.ts";
import { applySplices, insertion } from "../../syntax/splice.ts";

export const COMMENT = /[#;].*/;

/** How a file writes its pairs. */
export interface PairStyle {
  /** What stands between key and value. In a list of hosts, such as `web1 port=22`, it is spaces or `""`. */
  readonly delimiter?: string | undefined;
  readonly indent?: string | undefined;
  readonly isGit?: boolean;
  /** Whether the items of a list are written as PHP's `key[]`. */
  readonly hasBrackets?: boolean;
}

/** Whether a member of the root is written as a section, or as several. */
export const isSection = (value: unknown): boolean => isPlainObject(Array.isArray(value) ? value[0] : value);

/** Whether a one-line value would be read differently without quotes. */
export const needsQuotes = (value: string): boolean =>
  !value.includes("\n") && /^\s|\s$|(?:^|[ \t])[#;](?:[ \t]|$)|^(?:"[^"]*"|'[^']*')(?:$|[ \t]+[#;])/.test(value);

/** Quotes the value if it needs that, or if the `old` text that it replaces had quotes. */
function quote(value: string, old: string): string {
  const had = /^(["']).*\1$/.exec(old)?.[1];
  const mark = [had, '"', "'"].find((each) => each && !value.includes(each));
  return mark && (needsQuotes(value) || (had && !value.includes("\n"))) ? mark + value + mark : value;
}

const GIT_ESCAPES: Record<string, string> = { "\n": "n", "\t": "t", "\b": "b" };

function quoteForGit(value: string, old: string): string {
  const escaped = value.replace(/["\\\n\t\b]/g, (character) => `\\${GIT_ESCAPES[character] ?? character}`);
  return /^\s|\s$|[#;]/.test(escaped) || /^".*"$/.test(old) ? `"${escaped}"` : escaped;
}

/** Writes a pair with no leading indentation and no final line feed. */
export function writePair(
  key: string,
  value: string,
  { delimiter = " = ", indent = "", isGit }: PairStyle,
  old = "",
): string {
  const isHost = delimiter.trim() === "";
  if (isGit) return `${key}${isHost ? " = " : delimiter}${quoteForGit(value, old)}`.replace(/ $/, "");
  if (isHost && value === "") return key;
  const own = isHost && /^\w+=\S/.test(value) ? delimiter || " " : key.includes(":") ? " = " : isHost ? "=" : delimiter;
  return `${key}${own}${hang(quote(value, old), `${indent}    `)}`.replace(/ +$/m, "");
}

/** Whole lines, one for each item of a list. */
export function writePairs(pairs: readonly [string, unknown][], style: PairStyle): string {
  return pairs.flatMap(([key, value]) => {
    const written = style.hasBrackets && Array.isArray(value) ? `${key}[]` : key;
    return [value].flat().map((item) => `${style.indent ?? ""}${writePair(written, item as string, style)}\n`);
  }).join("");
}

/** One section, or one for each item of a list. */
export function writeSections(name: string, value: unknown, style: PairStyle): string {
  return [value].flat().map((pairs) => `[${name}]\n${writePairs(Object.entries(pairs as PlainObject), style)}`)
    .join("\n");
}

export const LIST_MARKS = /^[ \t]*[#;] dirobj: list\n/gm;

/**
 * Puts a comment above the only item of a list, which would otherwise load as that item and not as a list.
 * A `key[]` whose value is no longer a list loses its brackets.
 */
export function markLists({ positions }: Document, text: string, value: unknown): string {
  // PHP knows only `;`, and WireGuard only `#`.
  const mark = `${/^[ \t]*;/m.test(text) ? ";" : "#"} dirobj: list\n`;
  const splicesIn = (node: SyntaxNode, container: unknown): Splice[] =>
    node.members.flatMap(({ key, start, node }) => {
      const member = getOwn(container, key);
      if (Array.isArray(member) === (node.kind === "array")) return splicesIn(node, member);
      if (Array.isArray(member)) return [insertion(start, mark + indentAt(text, start)), ...splicesIn(node, member[0])];
      return { start, end: start + `${key}[]`.length, text: key };
    });
  return applySplices(text, splicesIn(positions(text)!, value));
}
