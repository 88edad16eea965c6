// The `.dirobj` file. docs/format.md is the specification.
import { DirobjError } from "../errors/errors.ts";
import { sliceIsOver, type Steps } from "../steps/steps.ts";
import type { LinesMode, TextMode } from "../text/text.ts";
import { isPlainObject, type PlainObject } from "../values/values.ts";
import { unescapeStem } from "./names.ts";
import type { Whereabouts } from "./note_files.ts";

export const MANIFEST_NAME = ".dirobj";
const VERSION = 3;
/** The last line of a `.dirobj` that has note files beside it. An older release refuses it. */
export const NOTE_FILES_LINE = "dirobj 3";

/** What `.dirobj` records about an entry, beyond what the entry's name says. */
export interface Notes {
  /** The key, when the stem does not spell it. */
  key?: string | undefined;
  text?: TextMode | undefined;
  /** The text file holds a list of its lines. */
  lines?: LinesMode | undefined;
  /** The extension of a file that holds bytes. */
  bytes?: string | undefined;
  /** The number of holes before this array item. */
  gap?: number | undefined;
  /** The file's members are the directory's own. */
  spread?: true | undefined;
  /** The directory's key was removed. The directory remains only because it has files that a store must not touch. */
  gone?: true | undefined;
  /** The keys in the spread file that come before and after this member. `null` is the start of that file. */
  between?: readonly [previous: string | null, next: string] | undefined;
  /** How the member is laid out in its document. It has no bearing on the value. */
  layout?: PlainObject | undefined;
}

export interface ManifestLine extends Notes, Whereabouts {
  /** The note file that the line comes from, if it is not in `.dirobj`. */
  readonly file?: string | undefined;
  readonly position: number;
  /** Its number in the file, from 1. */
  readonly line: number;
}

/** A line that contradicts an earlier one, as a merge can leave it. The earlier line counts. */
export interface Disagreement {
  /** `"CLASH"` if a key is lost. */
  readonly code: "CLASH" | "ORDER";
  readonly file?: string | undefined;
  readonly line: number;
  readonly reason: string;
}

export interface Manifest {
  readonly isArray: boolean;
  /** By stem, in order. */
  readonly lines: ReadonlyMap<string, ManifestLine>;
  /** Only the lines in `.dirobj` itself, without the note files. */
  readonly listed: ReadonlyMap<string, ManifestLine>;
  /** The texts of the note files, by name. `undefined` if the directory has never had note files. */
  readonly noteFiles: ReadonlyMap<string, string> | undefined;
  /** How the container is laid out in its document. */
  readonly layout: PlainObject | undefined;
  /** The number of the line that has `layout`. */
  readonly layoutLine: number;
  readonly disagreements: readonly Disagreement[];
}

/** Checks only that the layout is shallow enough to copy. A join checks the fields. */
function isLayout(value: unknown, levels = 3): boolean {
  return levels > 0 && isPlainObject(value) &&
    Object.values(value).every((field) => typeof field !== "object" || field === null || isLayout(field, levels - 1));
}

const VALID_NOTES = new Map<string, (value: unknown) => boolean>([
  ["key", (value) => typeof value === "string"],
  ["text", (value) => value === "lf" || value === "crlf" || value === "exact"],
  ["lines", (value) => value === "ended" || value === "bare"],
  ["bytes", (value) => typeof value === "string"],
  ["gap", (value) => Number.isInteger(value) && (value as number) > 0 && (value as number) < 2 ** 31],
  ["spread", (value) => value === true],
  ["gone", (value) => value === true],
  [
    "between",
    (pair) =>
      Array.isArray(pair) && pair.length === 2 && typeof (pair[0] ?? "") === "string" && typeof pair[1] === "string",
  ],
  ["layout", isLayout],
]);

/** `more` has validators for additional notes that the line may have. */
export function parseLine(line: string, more?: typeof VALID_NOTES): [stem: string, notes: Notes] | undefined {
  if (/^"[^"\\]*"$/.test(line)) return [line.slice(1, -1), {}];
  // No file has a longer name, and a longer match would overflow the stack.
  const stem = /^"(?:[^"\\]|\\.)*"/s.exec(line.slice(0, 8192))?.[0];
  if (stem === undefined) return undefined;
  try {
    const notes: unknown = JSON.parse(line.slice(stem.length) || "{}");
    const valid = isPlainObject(notes) &&
      Object.keys(notes).every((name) => (VALID_NOTES.get(name) ?? more?.get(name))?.(notes[name]));
    return valid ? [JSON.parse(stem), notes] : undefined;
  } catch {
    return undefined;
  }
}

function describeRepeat(stem: string, first: ManifestLine, notes: Notes, line: number): Disagreement {
  const [kept, lost] = [first, notes].map(({ key }) => JSON.stringify(key ?? unescapeStem(stem)));
  if (kept === lost) {
    return {
      code: "ORDER",
      line,
      reason: `names an entry again, as line ${first.line} does; delete the line that is wrong`,
    };
  }
  const reason =
    `line ${first.line} gives ${JSON.stringify(stem)} the key ${kept}, and line ${line} the key ${lost}; ` +
    "to keep both, copy the file to a new name and put that name on one of the lines";
  return { code: "CLASH", line, reason };
}

export function* parseManifest(text: string, path: string): Steps<Manifest> {
  const rows = text.split(/\r\n?|\n/);
  const fail = (index: number, reason: string): DirobjError =>
    new DirobjError("MANIFEST", { path, line: index + 1, column: 1 }, reason);
  const conflict = rows.findIndex((row) => /^(?:<{7}|={7}|>{7}|\|{7})/.test(row));
  if (conflict >= 0) {
    throw fail(conflict, "has git conflict markers; keep the lines of both sides and delete the markers");
  }
  const start = Math.max(0, rows.findIndex((row) => row.trim() !== ""));
  function parseHeader(index: number): Pick<Manifest, "isArray" | "layout" | "layoutLine"> {
    const [, version, kind, rest = ""] = /^dirobj (\d+)(?: (\S*)(.*))?$/s.exec(rows[index]!.trim()) ?? [];
    if (Number(version) > VERSION) {
      throw fail(index, `has format version ${version}, newer than this release reads (${VERSION}); upgrade dirobj`);
    }
    const notes = rest === "" || Number(version) > 1 ? parseLine(`""${rest}`)?.[1] : undefined;
    if (!(Number(version) >= 1) || (kind !== "object" && kind !== "array") || !notes) {
      throw fail(index, 'must start with "dirobj 1 object" or "dirobj 1 array"');
    }
    if (Object.keys(notes).some((name) => name !== "layout")) throw fail(index, 'may have no note but "layout"');
    return { isArray: kind === "array", layout: notes.layout, layoutLine: index + 1 };
  }
  let header = parseHeader(start);
  const lines = new Map<string, ManifestLine>();
  const disagreements: Disagreement[] = [];
  const firstRow = rows[start]!.trim();
  for (let index = start + 1; index < rows.length; index++) {
    if (index % 1024 === 0 && sliceIsOver()) yield 0;
    const row = rows[index]!.trim();
    if (row === "" || row === NOTE_FILES_LINE) continue;
    // A union merge keeps both sides' first lines, if they differ.
    if (row.startsWith("dirobj ")) {
      const again = parseHeader(index);
      if (!header.layout) header = { ...again, isArray: header.isArray };
      const reason = `contradicts line ${start + 1}; delete the line that is wrong`;
      if (row !== firstRow) disagreements.push({ code: "ORDER", line: index + 1, reason });
      continue;
    }
    const parsed = parseLine(row);
    if (!parsed) throw fail(index, "expected a name in double quotes, then known notes as a JSON object or nothing");
    const [stem, notes] = parsed;
    const first = lines.get(stem);
    if (first) disagreements.push(describeRepeat(stem, first, notes, index + 1));
    else lines.set(stem, { position: lines.size, line: index + 1, ...notes });
  }
  const noteFiles = rows.some((row) => row.trim() === NOTE_FILES_LINE) ? new Map() : undefined;
  return { ...header, lines, listed: lines, noteFiles, disagreements };
}

/** Writes the lowest format version that supports all of the notes. */
export function formatManifestHeader(
  isArray: boolean,
  layout: PlainObject | undefined,
  notes: (Notes | undefined)[],
): string {
  const version = notes.some((each) => each?.lines)
    ? 3
    : layout || notes.some((each) => each?.layout ?? each?.between)
    ? 2
    : 1;
  return `dirobj ${version} ${isArray ? "array" : "object"}${layout ? ` ${JSON.stringify({ layout })}` : ""}\n`;
}

export function hasNotes(notes: Notes | undefined): notes is Notes {
  return notes !== undefined &&
    (notes.key ?? notes.text ?? notes.lines ?? notes.bytes ?? notes.gap ?? notes.spread ?? notes.gone ??
        notes.between ??
        notes.layout) !== undefined;
}

export function formatManifestLine(stem: string, notes: Notes | undefined, more?: Whereabouts): string {
  if (!hasNotes(notes) && !more) return `${JSON.stringify(stem)}\n`;
  const inOrder = Object.fromEntries(Array.from(VALID_NOTES.keys(), (name) => [name, notes?.[name as keyof Notes]]));
  return `${JSON.stringify(stem)} ${JSON.stringify({ ...more, ...inOrder })}\n`;
}
