// A note file replaces one member's line in `.dirobj`, so that two branches need not change the same file.
import { DirobjError } from "../errors/errors.ts";
import { joinPath } from "../paths/locations.ts";
import {
  type Disagreement,
  type Manifest,
  MANIFEST_NAME,
  type ManifestLine,
  type Notes,
  parseLine,
} from "./manifest.ts";
import { compareNatural, compareUnits } from "./order.ts";

/** What only a note file can say. */
export interface Whereabouts {
  /**
   * The name in `.dirobj` that the member follows. With a `place` but no `after`, the member precedes the first name.
   */
  after?: string | undefined;
  /**
   * In a note file, the rank among members with the same `after`. Once read, the rank among all members, where the
   * first name in `.dirobj` has rank 1.
   */
  place?: number | undefined;
  /** The neighbours that an array item was inserted between. */
  amid?: readonly [previous: string, next: string] | undefined;
  removed?: true | undefined;
}

const OWN_NOTES = new Map<string, (value: unknown) => boolean>([
  ["after", (stem) => typeof stem === "string"],
  ["place", Number.isFinite],
  ["amid", (pair) => Array.isArray(pair) && pair.length === 2 && pair.every((stem) => typeof stem === "string")],
  ["removed", (value) => value === true],
]);

/** Without the `@`, the note file of `_` would be `._.dirobj`, where macOS keeps the attributes of `.dirobj`. */
export const noteFileOf = (stem: string): string => `.@${stem}${MANIFEST_NAME}`;

export const isNoteFile = (name: string): boolean => name.startsWith(".@") && name.endsWith(MANIFEST_NAME);

/** If two branches put members at the same place, the name that sorts later comes first. */
export function comparePlaces(
  [a, first]: readonly [string, Whereabouts],
  [b, second]: readonly [string, Whereabouts],
): number {
  return first.place! - second.place! || compareNatural(b, a) || compareUnits(b, a);
}

function parseNoteFile(name: string, text: string, directory: string): [string, Notes & Whereabouts] {
  const parsed = parseLine(text.trim(), OWN_NOTES);
  if (parsed && noteFileOf(parsed[0]).normalize() === name.normalize()) return parsed;
  const reason = /^[<=>]{7}/m.test(text)
    ? "has git conflict markers; keep the line of one side and delete the rest"
    : "expected one line: its member's name in double quotes, then known notes as a JSON object";
  throw new DirobjError("MANIFEST", { path: joinPath(directory, name), line: 1, column: 1 }, reason);
}

/** The member's rank among all members. Notes refer to names, not line numbers, so `.dirobj` can be edited by hand. */
function placeOf(stem: string, { after, place }: Whereabouts, { listed }: Manifest): number {
  const placeOfLine = (name: string): number => (listed.get(name)?.position ?? Number.MAX_SAFE_INTEGER - 1) + 1;
  if (after === undefined && place === undefined) return placeOfLine(stem);
  const [line, rank] = [after === undefined ? 0 : placeOfLine(after), place ?? 0.5];
  if (line === Number.MAX_SAFE_INTEGER) return line;
  return line + (rank < 1 || line === listed.size ? rank : 1 - 0.01 / (1 + rank));
}

/** `files` has the texts of a directory's note files, by name. */
export function withNoteFiles(manifest: Manifest, files: ReadonlyMap<string, string>, directory: string): Manifest {
  if (files.size === 0) return manifest;
  const all = new Map<string, Omit<ManifestLine, "position">>(
    Array.from(manifest.lines, ([stem, line]) => [stem, { ...line, place: line.position + 1 }]),
  );
  for (const [file, text] of files) {
    const [stem, notes] = parseNoteFile(file, text, directory);
    if (notes.removed) all.delete(stem);
    else all.set(stem, { ...notes, place: placeOf(stem, notes, manifest), line: 1, file });
  }
  const lines = new Map([...all].sort(comparePlaces).map(([stem, line], position) => [stem, { ...line, position }]));
  const swapped = [...lines.values()].filter(({ amid }) =>
    amid && lines.get(amid[0])?.position! > lines.get(amid[1])?.position!
  );
  const disagreements = swapped.map(({ amid, file }): Disagreement => ({
    code: "ORDER",
    line: 1,
    file,
    reason: `this item was put between ${amid![0]} and ${amid![1]}, which have changed places since; ` +
      'give it the "place" that is right, and remove "amid"',
  }));
  return { ...manifest, lines, noteFiles: files, disagreements: [...manifest.disagreements, ...disagreements] };
}
