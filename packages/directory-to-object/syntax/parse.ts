// Runs a format's parser, and converts its errors.
import { DirobjError, invalidArgument, isStackOverflow } from "../errors/errors.ts";
import type { Document, Format, ParseContext } from "../types/format.ts";
import type { FileValueLoaderOptions } from "../types/options.ts";
import type { SyntaxNode } from "../types/syntax.ts";
import { FileContext, type ParseHost, quietHost } from "./context.ts";
import { checkFitsInHeap, SHORTEST_WEIGHED } from "./memory.ts";

/** Faults that come from a merge or from pasting, and that a parser reports as something else. */
function likelyCause(text: string, line: number | undefined, context: ParseContext): DirobjError | undefined {
  const conflict = text.search(/^<{7} /m);
  if (conflict >= 0) return context.error(conflict, "has git conflict markers; finish the merge");
  if (text.startsWith("version https://git-lfs.")) {
    return context.error(0, 'is a Git LFS pointer, and not the file; run "git lfs pull"');
  }
  if (/^\s*```/.test(text)) {
    return context.error(text.indexOf("`"), "starts with a Markdown code fence; remove the fences");
  }
  const upToError = text.split("\n", line ?? 0).join("\n");
  // YAML takes such a line for a string, and fails on the next.
  const space = /^( *(?:[\w.-]+ *[:=]?)?)[\u00a0\u200b\u202f\u3000]/m.exec(upToError.split("\n").slice(-2).join("\n"));
  if (!space) return undefined;
  const offset = upToError.length - space.input.length + space.index + space[1]!.length;
  return context.error(offset, "a non-breaking or invisible space; type an ordinary one");
}

/** Parsers often quote the input. The parser's message is passed on only if none of its words is in the file. */
export function parserError(cause: unknown, path: string, text: string): DirobjError {
  const message = cause instanceof Error ? cause.message : String(cause);
  const { line, column } = Object(cause) as { line?: unknown; column?: unknown };
  // Bun gives every error the position of the code that threw it, in hidden properties.
  const hasPosition = Object.keys(Object(cause)).includes("line") && typeof line === "number" &&
    typeof column === "number";
  const where = { path, ...(hasPosition ? { line, column } : {}) };
  const quotes = /["'`]/.test(message) || message.match(/[\p{L}\p{N}]{3,}/gu)?.some((word) => text.includes(word));
  if (quotes) {
    const name = cause instanceof Error ? cause.name : "an error";
    return new DirobjError(
      "PARSE",
      where,
      `its parser threw ${name}, whose message is withheld as it may quote the file`,
    );
  }
  const carriesData = !(cause instanceof Error) || Object.keys(cause).length > 0 || cause.cause !== undefined;
  return new DirobjError("PARSE", where, `cannot parse: ${message}`, carriesData ? {} : { cause });
}

/** Parses a text with LF line ends, and names the causes that every format shares. */
export function parseText(format: Format, text: string, path: string, host: ParseHost): unknown {
  if (text.length >= SHORTEST_WEIGHED) checkFitsInHeap("read", format, [text], path);
  const context = new FileContext(path, text, host);
  try {
    return format.parse(text, context);
  } catch (cause) {
    if (isStackOverflow(cause)) {
      throw new DirobjError("LIMIT", path, 'is nested too deeply for the parser, whatever "limits.depth" allows');
    }
    const error = cause instanceof DirobjError ? cause : parserError(cause, path, text);
    throw (error.code === "PARSE" ? likelyCause(text, error.line, context) : undefined) ?? error;
  }
}

/** For a text that was loaded or written already. A text with no value is `null`, as in a load. */
export function openDocument(format: Format, text: string, options?: FileValueLoaderOptions): Document {
  const locate = (other: string): SyntaxNode | undefined =>
    (format.positions ?? format.records)?.call(format, other, new FileContext("", other, quietHost(options)));
  let last: { text: string; root: SyntaxNode | undefined } | undefined;
  return {
    text,
    parse: (other) => parseText(format, other, "", quietHost(options)) ?? null,
    positions: (other) => (last = last?.text === other ? last : { text: other, root: locate(other) }).root,
  };
}

export function checkFormat<Checked extends Format>(format: Checked): Checked {
  const hasExtensions = Array.isArray(format?.extensions) && typeof format.extensions[0] === "string";
  if (hasExtensions && typeof format.name === "string" && typeof format.parse === "function") return format;
  throw invalidArgument("format", "an object with a name, a list of extensions and a parse function");
}
