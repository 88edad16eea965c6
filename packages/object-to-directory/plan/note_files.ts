// Records what has changed in a split's directory as one note file for each member, and leaves `.dirobj` as it is.
import {
  comparePlaces,
  formatManifestLine,
  hasNotes,
  type Manifest,
  noteFileOf,
  type Notes,
  type Whereabouts,
} from "@dirobj/directory-to-object/internal";
import { hash } from "../values/hash.ts";
import { longestInOrder } from "../values/search.ts";

type NotedStem = { readonly stem: string; readonly notes: Notes | undefined };

/** The number near the middle that has the fewest digits. */
function between(low: number, high: number): number {
  const middle = (low + high) / 2;
  const rounded = Array.from({ length: 12 }, (_, digits) => Number(middle.toFixed(digits)));
  return rounded.find((each) => Math.abs(each - middle) < (high - low) / 4) ?? rounded.at(-1)!;
}

/**
 * Places between `low` and `high` for consecutive members. Several members are packed close together, at a spot chosen
 * by a hash, so that members which another branch adds do not land between them.
 */
function placesFor(run: readonly NotedStem[], low: number, high: number): number[] {
  if (run.length === 1) return [between(low, high)];
  const [width, spot] = [(high - low) / 1000, parseInt(hash(run[0]!.stem), 16) % 400 + 550];
  const edge = (at: number): number => low + width * (spot + at / run.length);
  return run.map((_, at) => between(edge(at), edge(at + 1)));
}

/** A place (a number to sort by) for each member. As many members as possible keep their old places. */
function placesOf(members: readonly NotedStem[], { lines, listed }: Manifest): number[] {
  const placeOf = ({ stem }: NotedStem): number => lines.get(stem)!.place ?? lines.get(stem)!.position + 1;
  const known = members.filter(({ stem }) =>
    lines.has(stem) && placeOf({ stem, notes: undefined }) < Number.MAX_SAFE_INTEGER
  );
  const staying = new Set(longestInOrder(known, ({ stem }) => lines.get(stem)!.position));
  const places: number[] = [];
  for (const [index, member] of [...members, undefined].entries()) {
    if (member && !staying.has(member)) continue;
    const run = members.slice(places.length, index);
    const low = places.at(-1) ?? Math.min(1, member ? placeOf(member) : 1) - 1;
    const top = Math.floor(Math.max(low, listed.size));
    const found = run.length === 0 ? [] : member ? placesFor(run, low, placeOf(member)) : placesFor(run, top, top + 2);
    const all = [...found, ...member ? [placeOf(member)] : []];
    const entry = (
      at: number,
    ): [string, Whereabouts] => [members[at]!.stem, { place: places[at] ?? all[at - places.length] }];
    // If there is no room before this member, as when two branches chose the same place, the member moves too.
    if (
      member &&
      all.some((_, at) =>
        places.length + at > 0 && comparePlaces(entry(places.length + at - 1), entry(places.length + at)) > 0
      )
    ) continue;
    for (const place of all) places.push(place);
  }
  return places;
}

/** The note files that turn the old `.dirobj` into this list of members: their texts, by file name. */
export function planNoteFiles(members: readonly NotedStem[], old: Manifest): Map<string, string> {
  const places = placesOf(members, old);
  const ranks = new Map(members.map(({ stem }, rank) => [stem, rank]));
  const [files, names] = [new Map<string, string>(), [...old.listed.keys()]];
  for (const stem of old.listed.keys()) {
    if (!ranks.has(stem)) files.set(noteFileOf(stem), formatManifestLine(stem, undefined, { removed: true }));
  }
  for (const [rank, { stem, notes }] of members.entries()) {
    const [listed, was, place] = [old.listed.get(stem), old.lines.get(stem), places[rank]!];
    const isAsListed = listed?.position === place - 1;
    const hasSameNotes = (!hasNotes(listed) && !hasNotes(notes)) ||
      formatManifestLine(stem, listed) === formatManifestLine(stem, notes);
    if (isAsListed && hasSameNotes) continue;
    const [previous, next] = [members[rank - 1], members[rank + 1]];
    const stays = was?.place === place && !(was.amid && ranks.get(was.amid[0])! > ranks.get(was.amid[1])!);
    const amid = stays ? was.amid : old.isArray && previous && next ? [previous.stem, next.stem] as const : undefined;
    const line = Math.max(0, Math.min(Math.floor(place), names.length));
    const where = { after: names[line - 1], place: Number((place - line).toFixed(11)), amid };
    files.set(noteFileOf(stem), formatManifestLine(stem, notes, isAsListed ? {} : where));
  }
  return files;
}
