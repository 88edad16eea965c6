// A member's own note file, which stands in for its line of `.dirobj`, so that two branches need not change one file.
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
  /** The first name in `.dirobj` is at 1, so 1.5 is between that and the second. */
  place?: number | undefined;
  /** The items that it was put between. */
  amid?: readonly [previous: string, next: string] | undefined;
  removed?: true | undefined;
}

const OWN_NOTES = new Map<string, (value: unknown) => boolean>([
  ["place", Number.isFinite],
  ["amid", (pair) => Array.isArray(pair) && pair.length === 2 && pair.every((stem) => typeof stem === "string")],
  ["removed", (value) => value === true],
]);

/** Without the `@`, that of `_` would have the name under which macOS keeps the attributes of `.dirobj`. */
export const noteFileOf = (stem: string): string => `.@${stem}${MANIFEST_NAME}`;

export const isNoteFile = (name: string): boolean => name.startsWith(".@") && name.endsWith(MANIFEST_NAME);

/** Of two members that came to one place from two branches, the later name is first. */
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

/** `files` has the texts of a directory's note files, by name. */
export function withNoteFiles(manifest: Manifest, files: ReadonlyMap<string, string>, directory: string): Manifest {
  if (files.size === 0) return manifest;
  const all = new Map<string, Omit<ManifestLine, "position">>(
    Array.from(manifest.lines, ([stem, line]) => [stem, { ...line, place: line.position + 1 }]),
  );
  for (const [file, text] of files) {
    const [stem, notes] = parseNoteFile(file, text, directory);
    if (notes.removed) all.delete(stem);
    else all.set(stem, { place: all.get(stem)?.place ?? Number.MAX_SAFE_INTEGER, ...notes, line: 1, file });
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
