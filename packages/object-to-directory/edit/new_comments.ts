// Writes the comments that an edit has asked for.
import { DirobjError } from "@dirobj/directory-to-object";
import type { EditedDocument, Splice } from "@dirobj/directory-to-object/interfaces";
import { isContainer, toPointer } from "@dirobj/directory-to-object/internal";
import { placeAt } from "../syntax/clipping.ts";
import { indentAt, lineStart } from "../syntax/lines.ts";
import { applySplices, insertion } from "../syntax/splice.ts";
import { holds } from "../syntax/write.ts";
import type { FileEdit } from "./file_edit.ts";
import type { PlacedNote } from "./notes.ts";
import type { Trace } from "./trace.ts";

/** A format's comment marker is found by trial: it is the first of these with which the text keeps its value. */
const MARKERS = ["#", "//", ";"];

type Wanted = readonly [keys: readonly string[], note: PlacedNote];

function wantedIn(trace: Trace, value: unknown, keys: readonly string[]): Wanted[] {
  if (!trace.hasRequest) return [];
  const members = isContainer(value) ? Object.entries(value) : [];
  const inner = members.flatMap(([key, member]) => wantedIn(trace.member(key), member, [...keys, key]));
  return trace.comment ? [[keys, trace.comment], ...inner] : inner;
}

/** Inserts the comment above the line at `start`, unless the same comment is already there. */
function above({ text }: EditedDocument, start: number, comment: string, marker: string): Splice {
  const [at, indent] = [lineStart(text, start), indentAt(text, start)];
  const lines = comment.trimEnd().split(/\r\n|[\n\r\x85\u2028\u2029]/)
    .map((line) => `${`${indent}${marker} ${line}`.trimEnd()}\n`).join("");
  return insertion(at, text.endsWith(lines, at) ? "" : lines);
}

/** Adds the requested comments to `text`, which holds `value`. Sets `isWritten` on the note of each comment it adds. */
export function withNewComments(file: FileEdit, text: string, value: unknown, trace: Trace): string {
  const wanted = wantedIn(trace, value, []);
  if (wanted.length === 0) return text;
  const document = file.open(text);
  const root = document.positions(text);
  const placed = wanted.flatMap(([keys, note]) => {
    const place = placeAt(root, keys);
    return place ? [{ note, start: place.node.header?.start ?? place.member?.start ?? place.node.start }] : [];
  });
  // INI allows both `#` and `;`, so the markers that the file already uses are tried first.
  const used = MARKERS.filter((marker) => new RegExp(`^[ \\t]*${marker}`, "m").test(text));
  for (const marker of new Set([...used, ...MARKERS])) {
    const splices = placed.map(({ note, start }) => above(document, start, note.comment!, marker));
    // Values that share a line share the comment.
    const commented = applySplices(text, [...new Map(splices.map((each) => [each.start + each.text, each])).values()]);
    if (!holds(document, commented, value)) continue;
    for (const { note } of placed) note.isWritten = true;
    return commented;
  }
  return text;
}

export function checkCommentsWritten(notes: readonly PlacedNote[]): void {
  const lost = notes.find(({ comment, isWritten }) => comment !== undefined && !isWritten);
  const reason = "has no place for a comment, as it is a directory or its format has none; nothing was written";
  if (lost) throw new DirobjError("COMMENTS", toPointer(lost.keys), reason);
}
