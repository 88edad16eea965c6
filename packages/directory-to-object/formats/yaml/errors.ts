import { YAMLException } from "js-yaml";
import type { ParseContext } from "../../types/format.ts";

/** Each row has a pattern for the parser's reason, a pattern for the failing line, and a clearer message. */
const CAUSES: readonly [reason: RegExp, line: RegExp, message: string][] = [
  [/escape|hexadecimal/, /".*\\/, "a backslash in double quotes starts an escape; use single quotes, or double it"],
  [
    /indentation of a mapping entry/,
    /^[\s-]*[^\s"'#][^#]*?: +[^\s"'[{][^#]*:(?: |$)/,
    "a colon and a space inside a text; put the whole text in quotes",
  ],
  [
    /./,
    /^\s*(?:\{\{|\{%|<%)|: +\{[{%]/,
    "this looks like a template; quote a text that starts with {{, or read the file as text",
  ],
  [/complex keys/, /^/, "a key that is itself a list or a mapping; put it in quotes"],
  [/^unknown \w+ tag/, /^/, "this tag is for another kind of value; remove it"],
];

/** Converts the parser's error to a `DirobjError` that does not quote the file. */
export function restate(error: unknown, text: string, context: ParseContext): unknown {
  if (!(error instanceof YAMLException)) return error;
  if (error.reason.includes("maxDepth")) context.checkDepth(Infinity);
  const position = error.mark?.position ?? 0;
  const [line] = /.*/.exec(text.slice(text.lastIndexOf("\n", position - 1) + 1).slice(0, 1000))!;
  const cause = CAUSES.find(([reason, mark]) => reason.test(error.reason) && mark.test(line))?.[2];
  // Some reasons end by quoting a tag or a name from the file.
  const reason = cause ?? error.reason.replace(/ (?:!<|").*|(?<=characters): .*/s, "");
  return context.error(position, `not valid YAML: ${reason}`);
}
