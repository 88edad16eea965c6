import type { SourceLocation } from "../errors/errors.ts";
import { isThenable, type Steps, wait, waitFor } from "../steps/steps.ts";
import { anchoringOf } from "../syntax/anchors.ts";
import { parserError, parseText } from "../syntax/parse.ts";
import { noteDocument } from "../syntax/spelling.ts";
import { findConflictMarkers, newLocator, textToLines, textToString, toLineFeeds } from "../text/text.ts";
import type { StringParserFunc } from "../types/builder.ts";
import type { Format } from "../types/format.ts";
import type { Entry } from "./entry.ts";
import { Loader } from "./loader.ts";
import { readBytes, readText, type Text } from "./read.ts";
import type { Scope } from "./scope.ts";

/** The position of the first git conflict marker. Markers that a split noted in its original document do not count. */
export function findConflict(file: Entry, text: string): SourceLocation | undefined {
  const markers = findConflictMarkers(text);
  if (markers.length <= (Number(file.notes?.layout?.markers) || 0)) return undefined;
  return { path: file.path, ...newLocator(text)(markers[0]!) };
}

/**
 * Conflict markers are a syntax error in most files, but plain text, YAML strings and CSV tables accept them silently.
 */
function warnOfConflict(file: Entry, text: string, scope: Scope): void {
  const where = findConflict(file, text);
  if (where && !scope.isLiteral) scope.warn("AMBIGUOUS", where, "has git conflict markers; resolve the conflict");
}

export const textLoader: Loader = new Loader({
  name: "text file",
  type: "file",
  defaultExtensions: [".txt"],
  format: "text",
  *load(file, scope) {
    const listedMode = file.notes?.text;
    const content = yield* wait(readText(file, scope, listedMode === "exact"));
    if (scope.run.mode.trace) file.content = { ...content, format: "text" };
    warnOfConflict(file, content.text, scope);
    if (file.notes?.lines) return textToLines(content.text, file.notes);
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

export function newFormatLoader(format: Format): Loader {
  const anchoring = anchoringOf(format);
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
      if (anchoring && scope.sharesAnchors) {
        file.merged = undefined;
        file.anchored = anchoring.mayHaveAny(text)
          ? { text, format, needsAnchors: anchoring.needsOthers(text) }
          : undefined;
      }
      const needsAnchors = file.anchored?.needsAnchors;
      const value = needsAnchors
        ? {}
        : scope.run.mode.recall?.(file, content.text) ?? parseText(format, text, file.path, scope);
      warnOfConflict(file, text, scope);
      if (scope.options.keepSpelling && !needsAnchors) file.written = noteDocument(value, format, text, file.path);
      return value;
    },
  });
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
      throw parserError(error, file.path, content.text);
    }
    return yield* waitFor(result, true, file.path, `the parser of the loader "${file.loader?.name}"`);
  }
  return new Loader({ name: "custom file", type: "file", load });
}
