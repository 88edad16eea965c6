// Pairs changed items with the old items that they resemble most, without comparing every possible pair.
import { contentKey, countBelow, isContainer } from "@dirobj/directory-to-object/internal";

/** How many old items each new one is compared with in a round: those that share its rarest traits. */
const CANDIDATES = 16;

function hash(text: string): number {
  let state = 0;
  for (let at = 0; at < text.length; at++) state = Math.imul(state ^ text.charCodeAt(at), 0x9e3779b1) ^ state >>> 15;
  return state;
}

/**
 * The weighted traits by which items are compared. Each scalar with its path is a trait. So is a hash of the item
 * without each one of its members, because a row of common values is rare only as a combination.
 */
function traitsOf(item: unknown): Map<string, number> {
  const traits = new Map<string, number>();
  function visit(value: unknown, place: string): number {
    if (!isContainer(value)) {
      const trait = `${place} ${contentKey(value)}`;
      // Numbers weigh less than strings. They often match another item's by chance, as when items are renumbered.
      traits.set(trait, typeof value === "string" ? 2 : 1);
      return hash(trait);
    }
    const isList = Array.isArray(value);
    const hashes = Object.entries(value).map(([key, member]) =>
      [key, visit(member, `${place}/${isList ? "" : key}`)] as const
    );
    const whole = hashes.reduce((sum, [, memberHash]) => sum + memberHash | 0, 0);
    if (place === "" && hashes.length > 2) {
      for (const [key, memberHash] of hashes) {
        traits.set(`${key} ${whole - memberHash | 0}`, 1);
      }
    }
    return whole;
  }
  if (isContainer(item)) visit(item, "");
  else if (typeof item === "string" && item.includes("\n")) {
    for (const line of item.split("\n")) {
      traits.set(line, 1);
    }
  }
  return traits;
}

/** Up to `count` of the sorted numbers, around `position`. */
function nearest(sorted: readonly number[], position: number, count: number): number[] {
  const start = Math.max(0, Math.min(countBelow(sorted, position) - (count >> 1), sorted.length - count));
  return sorted.slice(start, start + count);
}

/** Returns `[new, old]` pairs of indexes. Items that share nothing are left out. */
export function pairAlike(before: readonly unknown[], after: readonly unknown[]): [number, number][] {
  const [oldTraits, newTraits] = [before.map(traitsOf), after.map(traitsOf)];
  const [oldLeft, newLeft] = [new Set(before.keys()), new Set(after.keys())];
  const pairs: [number, number][] = [];
  // Each further round is for the new items whose candidates were all paired with other items.
  for (let rounds = Math.log2(after.length) + 1, count = -1; rounds > 0 && count < pairs.length; rounds--) {
    count = pairs.length;
    const holders = new Map<string, number[]>();
    for (const old of oldLeft) {
      for (const trait of oldTraits[old]!.keys()) holders.get(trait)?.push(old) ?? holders.set(trait, [old]);
    }
    const scored = [...newLeft].flatMap((next) => {
      const shared = [...newTraits[next]!.keys()].filter((trait) => holders.has(trait))
        .sort((a, b) => holders.get(a)!.length - holders.get(b)!.length);
      const candidates = new Set<number>();
      for (const trait of shared) {
        for (const old of nearest(holders.get(trait)!, next, CANDIDATES - candidates.size)) candidates.add(old);
        if (candidates.size === CANDIDATES) break;
      }
      const worth = (trait: string): number => newTraits[next]!.get(trait)! * (1 + 1 / holders.get(trait)!.length);
      return Array.from(candidates, (old) => ({
        next,
        old,
        score: shared.reduce((sum, trait) => oldTraits[old]!.has(trait) ? sum + worth(trait) : sum, 0),
      }));
    });
    scored.sort((a, b) => b.score - a.score || Math.abs(a.next - a.old) - Math.abs(b.next - b.old));
    for (const { next, old } of scored) {
      if (newLeft.has(next) && oldLeft.delete(old)) newLeft.delete(next), pairs.push([next, old]);
    }
  }
  return pairs;
}
