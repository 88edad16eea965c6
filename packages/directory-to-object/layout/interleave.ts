import type { Notes } from "./manifest.ts";

/** Puts members that have entries of their own among those of the spread file, as their `between` notes say. */
export function interleave<Member extends { readonly key: string }>(
  spread: readonly Member[],
  others: readonly (readonly [Member, Notes["between"]])[],
): Member[] {
  const firsts = new Map(spread.map(({ key }, index) => [key, index] as const).reverse());
  const before = Array.from({ length: spread.length + 1 }, (): Member[] => []);
  for (const [member, between] of others) {
    // Somebody may have deleted one of the two neighbours.
    const afterPrevious = between && (between[0] === null ? 0 : (firsts.get(between[0]) ?? spread.length - 1) + 1);
    before[(between && firsts.get(between[1])) ?? afterPrevious ?? spread.length]!.push(member);
  }
  return before.flatMap((members, index) => index < spread.length ? [...members, spread[index]!] : members);
}
