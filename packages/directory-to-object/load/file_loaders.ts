import { DirobjError } from "../common/errors.ts";
import { isThenable, type Steps, wait, waitFor } from "../common/steps.ts";
import { textToString, toLineFeeds } from "../common/text.ts";
import { type Format, ParseContext, parseText } from "../syntax/format.ts";
import type { StringParserFunc } from "../types/builder.ts";
import type { Entry } from "./entry.ts";
import { Loader } from "./loader.ts";
import { readBytes, readText, type Text } from "./read.ts";
import type { Scope } from "./scope.ts";

export const textLoader: Loader = new Loader({
  name: "text file",
  type: "file",
  defaultExtensions: [".txt"],
  *load(file, scope) {
    const listedMode = file.notes?.text;
    const content = yield* wait(readText(file, scope, listedMode === "exact"));
    if (scope.run.mode.trace) file.content = { ...content, format: "text" };
    return textToString(content.text, scope.options.exactText ? "exact" : listedMode);
  },
});

export const bytesLoader: Loader = new Loader({
  name: "binary file",
  type: "file",
  defaultExtensions: [".bin"],
  *load(file, scope) {
    const bytes = yield* wait(readBytes(file, scope));
    if (scope.run.mode.trace) file.content = { bytes, format: "bytes" };
    return bytes;
  },
});

export function listedBytesLoader(extension: string): Loader {
  return bytesLoader.whenExtensionIsOneOf([extension]);
}

export function newFormatLoader(format: Format): Loader {
  return new Loader({
    name: `${format.name} file`,
    type: "file",
    defaultExtensions: format.extensions,
    format,
    *load(file, scope) {
      const pending = readText(file, scope);
      const content = (scope.source.waits ? yield pending as Promise<Text> : pending) as Text;
      if (scope.run.mode.trace) file.content = { ...content, format };
      const text = toLineFeeds(content.text);
      return parseText(format, text, new ParseContext(file.path, text, scope));
    },
  });
}

/** Parsers quote what they choke on, so their words are passed on only if none of them is in the file. */
function parserError(cause: unknown, file: Entry, text: string): DirobjError {
  const message = cause instanceof Error ? cause.message : String(cause);
  const { line, column } = Object(cause) as { line?: unknown; column?: unknown };
  // Bun gives every error the position of the code that threw it, in hidden properties.
  const hasPosition = Object.keys(Object(cause)).includes("line") && typeof line === "number" &&
    typeof column === "number";
  const where = { path: file.path, ...(hasPosition ? { line, column } : {}) };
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

export function newParserLoader(parser: StringParserFunc): Loader {
  function* load(file: Entry, scope: Scope): Steps<unknown> {
    const content = yield* wait(readText(file, scope));
    if (scope.run.mode.trace) file.content = content;
    let result: unknown;
    try {
      result = parser(content.text);
      if (!isThenable(result)) return result;
      if (!scope.run.mode.sync) return yield result;
    } catch (error) {
      throw parserError(error, file, content.text);
    }
    return yield* waitFor(result, true, file.path, `the parser of the loader "${file.loader?.name}"`);
  }
  return new Loader({ name: "custom file", type: "file", load });
}
