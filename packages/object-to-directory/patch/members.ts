// What a container that is written out must become, member by member.
import {
  isIndexKey,
  isPlainObject,
  type Member,
  type PlainObject,
  sameValue,
  type SyntaxNode,
} from "@dirobj/directory-to-object/internal";
import { alignItems } from "./align.ts";

/** A member of the new container. */
export interface Item {
  readonly key: string;
  readonly value: unknown;
  /** The written member that it continues, and that member's value. */
  readonly old?: Member | undefined;
  readonly before?: unknown;
}

/** Whether the value is a container of the node's kind, so that the node can be changed member by member. */
export function isSameKind(node: SyntaxNode, value: unknown): boolean {
  return node.kind === "array" ? Array.isArray(value) : node.kind === "object" && isPlainObject(value);
}

/** Index keys stay where they are written, as JavaScript's order says nothing about them. */
function inOrderOf(after: PlainObject, before: PlainObject, items: Item[]): Item[] {
  const ranks = new Map(Object.keys(after).map((key, rank) => [key, rank]));
  const oldRanks = Object.keys(before).flatMap((key) => ranks.get(key) ?? []);
  if (oldRanks.every((rank, index) => index === 0 || rank > oldRanks[index - 1]!)) return items;
  const moves = (item: Item): boolean => ranks.has(item.key) && !isIndexKey(item.key);
  const sorted = items.filter(moves).sort((a, b) => ranks.get(a.key)! - ranks.get(b.key)!).values();
  return items.map((item) => moves(item) ? sorted.next().value! : item);
}

function matchProperties(node: SyntaxNode, before: PlainObject, after: PlainObject, dropMerges: boolean): Item[] {
  const written = new Map(node.members.map((member) => [member.key, member]));
  const kept = node.members.flatMap((old): Item[] => {
    const { key } = old;
    if (Object.hasOwn(before, key) ? !Object.hasOwn(after, key) : dropMerges) return [];
    // A YAML merge key, or the earlier of a repeated key, stays as it is.
    const givesValue = Object.hasOwn(before, key) && written.get(key) === old;
    return [givesValue ? { key, old, value: after[key], before: before[key] } : { key, old, value: undefined }];
  });

  // A new key goes before the next written one of its own sort, index or not.
  const added = new Map<string | undefined, Item[]>();
  const next: (string | undefined)[] = [];
  for (const [key, value] of Object.entries(after).reverse()) {
    const sort = Number(isIndexKey(key));
    if (written.has(key) && Object.hasOwn(before, key)) next[sort] = key;
    else if (dropMerges || !Object.hasOwn(before, key) || !sameValue(before[key], value)) {
      added.get(next[sort])?.push({ key, value }) ?? added.set(next[sort], [{ key, value }]);
    }
  }
  const takeAdded = (key: string | undefined): Item[] => added.get(key)?.splice(0).reverse() ?? [];
  return [...inOrderOf(after, before, kept).flatMap((item) => [...takeAdded(item.key), item]), ...takeAdded(undefined)];
}

/** `dropMerges` writes out what YAML merge keys gave. */
export function matchMembers(node: SyntaxNode, before: unknown, after: unknown, dropMerges = false): Item[] {
  if (!Array.isArray(before) || !Array.isArray(after)) {
    return matchProperties(node, before as PlainObject, after as PlainObject, dropMerges);
  }
  return alignItems(before, after).map((source, index) => {
    const item = { key: String(index), value: after[index] };
    return source === undefined ? item : { ...item, old: node.members[source], before: before[source] };
  });
}
