// Keeps the order between the members in a directory's shared file `_` and the members with files of their own.
import { interleave, type Notes } from "@dirobj/directory-to-object/internal";
import type { Cut, Layout, Piece } from "../syntax/parts.ts";

/**
 * The pieces' keys, with a count after a repeated key: the TOML tables `[a]`, `[b]`, `[a.c]` give `a`, `b`, `a (2)`.
 */
function namesOf(pieces: readonly Piece[]): string[] {
  const counts = new Map<string, number>();
  return pieces.map(({ key }) =>
    counts.set(key, (counts.get(key) ?? 0) + 1).get(key)! > 1 ? `${key} (${counts.get(key)})` : key
  );
}

/**
 * At index `n`, the `between` note for a part that follows `n` members of the shared file. The first name of a note
 * never has a count, because a load goes by that name and knows only plain keys.
 */
export function placesAmong(rest: readonly Piece[]): Notes["between"][] {
  let previous: string | null = null;
  return namesOf(rest).map((name, index) => {
    const between = [previous, name] as const;
    if (name === rest[index]!.key) previous = name;
    return between;
  });
}

/** All the pieces of a directory, in order. `first` is the layout before the first member of the shared file. */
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
