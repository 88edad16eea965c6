// The `.dirobj` file. docs/format.md is the specification.
import { DirobjError } from "./errors.ts";
import { sliceIsOver, type Steps } from "./steps.ts";
import type { TextMode } from "./text.ts";
import { isPlainObject } from "./values.ts";

export const MANIFEST_NAME = ".dirobj";
const VERSION = 1;

/** What an entry's name cannot say. */
export interface Notes {
  /** The key, when the stem does not spell it. */
  key?: string | undefined;
  text?: TextMode | undefined;
  /** The extension of a file that holds bytes. */
  bytes?: string | undefined;
  /** The number of holes before this array item. */
  gap?: number | undefined;
  /** The file's members are the directory's own. */
  spread?: true | undefined;
  /** The directory's key was removed, and only files that a store must not touch keep it there. */
  gone?: true | undefined;
}

export interface ManifestLine extends Notes {
  readonly position: number;
}

export interface Manifest {
  readonly isArray: boolean;
  /** By stem, in order. */
  readonly lines: ReadonlyMap<string, ManifestLine>;
}

const VALID_NOTES = new Map<string, (value: unknown) => boolean>([
  ["key", (value) => typeof value === "string"],
  ["text", (value) => value === "lf" || value === "crlf" || value === "exact"],
  ["bytes", (value) => typeof value === "string"],
  ["gap", (value) => Number.isInteger(value) && (value as number) > 0 && (value as number) < 2 ** 31],
  ["spread", (value) => value === true],
  ["gone", (value) => value === true],
]);

function parseLine(line: string): [stem: string, notes: Notes] | undefined {
  if (/^"[^"\\]*"$/.test(line)) return [line.slice(1, -1), {}];
  const stem = /^"(?:[^"\\]|\\.)*"/s.exec(line)?.[0];
  if (stem === undefined) return undefined;
  try {
    const notes: unknown = JSON.parse(line.slice(stem.length) || "{}");
    const valid = isPlainObject(notes) && Object.keys(notes).every((name) => VALID_NOTES.get(name)?.(notes[name]));
    return valid ? [JSON.parse(stem), notes] : undefined;
  } catch {
    return undefined;
  }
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
  const [, version, kind] = /^dirobj (\d+)(?: (.*))?$/.exec(rows[start]!.trim()) ?? [];
  if (Number(version) > VERSION) {
    throw fail(start, `has format version ${version}, newer than this release reads (${VERSION}); upgrade dirobj`);
  }
  if (Number(version) !== VERSION || (kind !== "object" && kind !== "array")) {
    throw fail(start, 'must start with "dirobj 1 object" or "dirobj 1 array"');
  }
  const lines = new Map<string, ManifestLine>();
  for (let index = start + 1; index < rows.length; index++) {
    if (index % 1024 === 0 && sliceIsOver()) yield 0;
    const row = rows[index]!.trim();
    if (row === "") continue;
    const parsed = parseLine(row);
    if (!parsed) throw fail(index, "expected a name in double quotes, then known notes as a JSON object or nothing");
    if (!lines.has(parsed[0])) lines.set(parsed[0], { position: lines.size, ...parsed[1] });
  }
  return { isArray: kind === "array", lines };
}

export function formatManifestHeader(isArray: boolean): string {
  return `dirobj ${VERSION} ${isArray ? "array" : "object"}\n`;
}

export function hasNotes(notes: Notes | undefined): notes is Notes {
  return notes !== undefined &&
    (notes.key ?? notes.text ?? notes.bytes ?? notes.gap ?? notes.spread ?? notes.gone) !== undefined;
}

export function formatManifestLine(stem: string, notes: Notes | undefined): string {
  const suffix = hasNotes(notes) ? ` ${JSON.stringify(notes, [...VALID_NOTES.keys()])}` : "";
  return `${JSON.stringify(stem)}${suffix}\n`;
}
