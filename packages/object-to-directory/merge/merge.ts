// Chooses between git's line merge and a merge by structure, and gives the result the versions' line ends and encoding.
import { type DirobjError, parseDocument } from "@dirobj/directory-to-object";
import { formatOfFile, knownFiles } from "@dirobj/directory-to-object/formats";
import type { WritableFormat } from "@dirobj/directory-to-object/interfaces";
import {
  anchoringOf,
  checkFitsInHeap,
  decode,
  invalidArgument,
  isContainer,
  openDocument,
  printWarning,
  resolveEncoding,
  toLineFeeds,
  toPointer,
} from "@dirobj/directory-to-object/internal";
import { formatOfName } from "../formats/by_name.ts";
import { withWriting } from "../formats/table.ts";
import { encodeLike, withLineEndsOf } from "../syntax/encode.ts";
import { partSyntaxOf } from "../syntax/parts.ts";
import { tryParse } from "../syntax/write.ts";
import { compileIdentity } from "../values/identity.ts";
import { volatileTest } from "../values/volatile.ts";
import { open } from "./drafts.ts";
import { contrast, type Hunk, isClean, mergeLines, pick, withMarkers, withSide } from "./lines.ts";
import { keysIn } from "./strands.ts";
import type { Clash, DataRules } from "./values.ts";
import type { Conflict, MergeOptions, MergeResult } from "./options.ts";
import { BASE, OURS, THEIRS, type Three, three } from "./sides.ts";
import { type Merged, TextMerge } from "./texts.ts";

/**
 * Lock files are merged by lines. A merge by structure could give a valid file that the package manager would never
 * write.
 */
const LOCK_FILE = /(?:^|[/\\])(?:[^/\\]*[.-]lock(?:\.(?:jsonc?|ya?ml|toml))?|npm-shrinkwrap\.json)$/i;
const NAMES = ["base", "ours", "theirs"];

function formatFor({ format, path }: MergeOptions): WritableFormat {
  const named = typeof format === "string"
    ? formatOfName(format.toLowerCase().replace(/^\./, ""))
    : format ?? formatOfFile(path ?? "", { formats: knownFiles });
  const writable = named && withWriting(named);
  if (writable) return writable;
  throw invalidArgument("format", 'a format that can be written, or its name, unless "path" has the extension of one');
}

function toConflict({ pointer, values, values: [base, ours, theirs], strands }: Clash): Conflict {
  const [oursAt, theirsAt] = [OURS, THEIRS].map((side) =>
    values[side] === undefined ? undefined : strands ? toPointer(keysIn(strands[side - OURS]!, side)) : pointer
  );
  return { pointer, base, ours, theirs, oursAt, theirsAt };
}

/** `undefined` if a parser or a patcher gives up. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof TypeError) throw error;
    return undefined;
  }
}

/** Whether a merged text parses. A part of a split may have aliases whose anchors are in other parts. */
function parses(text: string, format: WritableFormat, versions: readonly string[]): boolean {
  const anchoring = anchoringOf(format);
  const isPart = versions.some((version) => anchoring?.needsOthers(toLineFeeds(version)));
  return tryParse(openDocument(isPart ? anchoring!.literal : format, text), text) !== undefined;
}

/** `undefined` if a version does not parse. */
function mergeByStructure(
  saved: Three<string>,
  byLines: Hunk[],
  format: WritableFormat,
  rules: DataRules,
): Merged | undefined {
  // Merge an alias as a plain word, and not as its value, so that it stays an alias.
  const references = partSyntaxOf(format)?.references;
  const hide = (text: string): string => references?.hide(open(format, toLineFeeds(text))) ?? toLineFeeds(text);
  const show = (each: unknown): unknown =>
    typeof each === "string"
      ? references?.show(each) ?? each
      : !isContainer(each) || !references
      ? each
      : Array.isArray(each)
      ? each.map(show)
      : Object.fromEntries(Object.entries(each).map((entry) => entry.map(show)));
  const isSound = (text: string): boolean =>
    !references || (parses(text, format, saved) && references.areClear(open(format, text), saved));
  const merge = attempt(() => new TextMerge(three((at) => hide(saved[at])), format, rules));
  if (!merge) return undefined;
  const lines = withSide(byLines, 0);
  if (isClean(byLines) && attempt(() => merge.accepts(hide(lines)) && isSound(toLineFeeds(lines)))) {
    return { hunks: byLines, clashes: [] };
  }

  const merged = attempt(() => merge.merge());
  const shown = show(merged?.hunks) as Hunk[] | undefined;
  const followed = (text: string): string | undefined =>
    attempt(() => references?.followRenames(open(format, text), saved.map(toLineFeeds)));
  const hunks = shown && isClean(shown) ? [followed(withSide(shown, 0)) ?? withSide(shown, 0)] : shown;
  const isGood = hunks && (merged!.clashes.length > 0 ? !isClean(hunks) : isSound(withSide(hunks, 0)));
  const clashes = (isGood ? merged!.clashes : merge.clashes).map((clash) => ({
    ...clash,
    values: clash.values.map(show),
  }));
  if (isGood) return { hunks, clashes };
  const sides = show(attempt(() => merge.contrastSides())) as Hunk[] | undefined;
  if (sides && [0, 1].every((side) => isSound(withSide(sides, side)))) return { hunks: sides, clashes };
  return { hunks: isClean(byLines) ? contrast(saved.slice(1), [[], []]) : byLines, clashes };
}

/**
 * Merges two changed versions of a document, `ours` and `theirs`, given their common `base`. It compares keys and list
 * items, so changes on neighbouring lines do not conflict. Both sides' comments and formatting are kept.
 *
 * Each version is a string or bytes. The options must have a `format` or a `path`.
 *
 * @example
 * ```ts
 * import { mergeDocuments } from "@dirobj/object-to-directory/document";
 * import assert from "node:assert/strict";
 *
 * const merged = mergeDocuments("a: 1\nb: 2\n", "a: 0x1F # mask\nb: 2\n", "a: 1\nb: 3.0\n", { format: "yaml" });
 * assert.equal(merged.text, "a: 0x1F # mask\nb: 3.0\n");
 * assert.deepEqual(merged.conflicts, []);
 * ```
 */
export function mergeDocuments(
  base: string | Uint8Array,
  ours: string | Uint8Array,
  theirs: string | Uint8Array,
  options: MergeOptions = {},
): MergeResult {
  const { path = "document", prefer, markerSize = 7, onWarning = printWarning } = options;
  if (![undefined, "ours", "theirs"].includes(prefer)) throw invalidArgument("prefer", '"ours" or "theirs"');
  if (!Number.isInteger(markerSize) || markerSize < 1 || markerSize > 1000) {
    throw invalidArgument("markerSize", "1 to 1000");
  }
  const format = !options.format && LOCK_FILE.test(path) ? undefined : formatFor(options);
  const rules = {
    fieldAt: compileIdentity(options.identity),
    isVolatile: typeof options.volatile === "function" ? options.volatile : volatileTest(options.volatile),
  };
  const fallback = options.encoding && resolveEncoding(options.encoding);
  const contents = three((at) => {
    const given = [base, ours, theirs][at];
    if (typeof given !== "string" && !(given instanceof Uint8Array)) {
      throw invalidArgument(NAMES[at]!, "a text or bytes");
    }
    const bytes = typeof given === "string" ? new TextEncoder().encode(given) : given;
    const { text, encoding } = decode(bytes, `${path} (${NAMES[at]})`, fallback);
    return { text, encoding, bytes, hasBom: [0xef, 0xff, 0xfe].includes(bytes[0]!) };
  });
  const texts = three((at) => contents[at].text);
  /**
   * The version to copy a trait from, such as the line ends: ours if we have changed the trait, and otherwise theirs.
   */
  const modelFor = (traitOf: (content: typeof contents[0]) => unknown): typeof contents[0] =>
    contents[traitOf(contents[BASE]) === traitOf(contents[OURS]) && texts[BASE] !== "" ? THEIRS : OURS];

  const picked = pick(texts);
  if (format && picked === undefined) checkFitsInHeap("merge", format, [texts[OURS]], path);
  const lines = picked === undefined ? mergeLines(texts) : [picked];
  const structured = format && picked === undefined ? mergeByStructure(texts, lines, format, rules) : null;
  for (const at of structured === undefined ? [BASE, OURS, THEIRS] : []) {
    try {
      parseDocument(texts[at], format!, { path: `${path} (${NAMES[at]})`, bigIntegers: "bigint", onWarning() {} });
    } catch (error) {
      const { code, line, column, message } = error as DirobjError;
      onWarning({ code, path, line, column, message: `${message}; it was merged by lines` });
    }
  }
  const { hunks, clashes } = structured ??
    { hunks: lines, clashes: isClean(lines) ? [] : [{ pointer: "", values: [] }] };
  const conflicts = clashes.map(toConflict);

  const chosen = prefer && withSide(hunks, NAMES.indexOf(prefer) - OURS);
  const isDecided = chosen !== undefined && (!structured || parses(toLineFeeds(chosen), format!, texts));
  const like = modelFor(({ text }) => /\r?\n/.exec(text)?.[0]).text;
  const marked = isDecided
    ? chosen
    : withMarkers(hunks, markerSize, hunks === lines && like.includes("\r\n") ? "\r\n" : "\n");
  const text = hunks === lines ? marked : withLineEndsOf(like, toLineFeeds(marked));
  const model = modelFor(({ encoding, hasBom }) => `${encoding} ${hasBom}`);
  return {
    text: typeof ours === "string" && model.bytes[0] === 0xef && model.bytes[1] === 0xbb ? `\ufeff${text}` : text,
    bytes: encodeLike(model, text, path, options.encoding),
    conflicts: isDecided ? [] : conflicts,
    decided: isDecided ? conflicts : [],
  };
}
