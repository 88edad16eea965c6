// The members of a directory that stay together in one file, and the places of the others among them.
import { interleave, type Notes } from "@dirobj/directory-to-object/internal";
import type { Cut, Layout, Piece } from "../syntax/parts.ts";

/** A key may come again, as that of a TOML table does in `[a]`, `[b]`, `[a.c]`. Then it has its count. */
function namesOf(pieces: readonly Piece[]): string[] {
  const counts = new Map<string, number>();
  return pieces.map(({ key }) =>
    counts.set(key, (counts.get(key) ?? 0) + 1).get(key)! > 1 ? `${key} (${counts.get(key)})` : key
  );
}

/** The note for a member that comes after so many of the rest. A load knows no counts, and goes by its first name. */
export function placesAmong(rest: readonly Piece[]): Notes["between"][] {
  let previous: string | null = null;
  return namesOf(rest).map((name, index) => {
    const between = [previous, name] as const;
    if (name === rest[index]!.key) previous = name;
    return between;
  });
}

/** All the pieces of a directory, in order. `first` has the space before the first piece of the rest. */
export function withRest(
  rest: Cut | undefined,
  parts: readonly (readonly [Piece, Notes["between"]])[],
  each: Layout,
  first: Layout = {},
): Piece[] | undefined {
  if (!rest) return undefined;
  const named = namesOf(rest.pieces).map((key, index) => {
    const piece = rest.pieces[index]!;
    return { key, piece: { ...piece, layout: { ...each, ...index === 0 && first, ...piece.layout } } };
  });
  return interleave(named, parts.map(([piece, between]) => [{ key: piece.key, piece }, between]))
    .map(({ piece }) => piece);
}
