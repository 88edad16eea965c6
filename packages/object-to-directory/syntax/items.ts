// Matches the members of a new container with the members that are written in the text.
import type { EditedDocument, SyntaxMember, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { isIndexKey, isPlainObject, type PlainObject } from "@dirobj/directory-to-object/internal";

/** A member of the new container. */
export interface Item {
  readonly key: string;
  readonly value: unknown;
  /** The member in the old text that this one was matched with. `before` is the value of that member. */
  readonly old?: SyntaxMember | undefined;
  readonly before?: unknown;
  /** Whether `before` has moved elsewhere with its text and its comments. Only the place of `old` is kept. */
  readonly isVacated?: boolean;
}

/** Whether the value is a container of the node's kind, so that the node can be changed member by member. */
export function isSameKind(node: SyntaxNode, value: unknown): boolean {
  return node.kind === "array" ? Array.isArray(value) : node.kind === "object" && isPlainObject(value);
}

/**
 * Sorts the items into the key order of `after`, if the edit has changed that order. Integer keys are not moved,
 * because JavaScript always lists them first.
 */
function inOrderOf(after: PlainObject, oldOrder: readonly string[], items: Item[]): Item[] {
  const ranks = new Map(Object.keys(after).map((key, rank) => [key, rank]));
  const oldRanks = oldOrder.flatMap((key) => isIndexKey(key) ? [] : ranks.get(key) ?? []);
  if (oldRanks.every((rank, index) => index === 0 || rank > oldRanks[index - 1]!)) return items;
  const moves = (item: Item): boolean => ranks.has(item.key) && !isIndexKey(item.key);
  const sorted = items.filter(moves).sort((a, b) => ranks.get(a.key)! - ranks.get(b.key)!).values();
  return items.map((item) => moves(item) ? sorted.next().value! : item);
}

function matchProperties(node: SyntaxNode, before: PlainObject, after: PlainObject, renamed: Renames): Item[] {
  const written = new Map(node.members.map((member) => [member.key, member]));
  const newKeys = new Map(
    [...renamed].filter(([key, old]) => written.has(old) && !written.has(key)).map(([key, old]) => [old, key]),
  );
  const kept = node.members.flatMap((old): Item[] => {
    const key = newKeys.get(old.key) ?? old.key;
    const hadValue = Object.hasOwn(before, old.key);
    if (hadValue && !Object.hasOwn(after, key)) return [];
    // A YAML merge key, or a key that is overridden by a later duplicate, is left as it is.
    const givesValue = hadValue && written.get(old.key) === old;
    return [givesValue ? { key, old, value: after[key], before: before[old.key] } : { key, old, value: undefined }];
  });

  // A new key goes before the next key that is already in the text. A new integer key, such as `404`, goes among the
  // other integer keys if they are sorted, and otherwise last.
  const indexes = node.members.map(({ key }) => key).filter(isIndexKey);
  const isSorted = indexes.every((key, at) => at === 0 || Number(key) > Number(indexes[at - 1]));
  const continued = new Set(kept.filter(({ value }) => value !== undefined).map(({ key }) => key));
  const added = new Map<string | undefined, Item[]>();
  const next: (string | undefined)[] = [];
  for (const [key, value] of Object.entries(after).reverse()) {
    const sort = Number(isIndexKey(key));
    if (continued.has(key)) next[sort] = sort === 0 || isSorted ? key : undefined;
    else added.get(next[sort])?.push({ key, value }) ?? added.set(next[sort], [{ key, value }]);
  }
  const takeAdded = (key: string | undefined): Item[] => added.get(key)?.splice(0).reverse() ?? [];
  const ordered = inOrderOf(after, Object.keys(before).map((key) => newKeys.get(key) ?? key), kept);
  const last = takeAdded(undefined).sort((a, b) => Number(isIndexKey(a.key)) - Number(isIndexKey(b.key)));
  return [...ordered.flatMap((item) => [...takeAdded(item.key), item]), ...last];
}

type Renames = ReadonlyMap<string, string>;

/** The members of `after`, in their new order. Without `renamed`, a renamed key is removed and added again. */
export function matchMembers(
  document: EditedDocument,
  node: SyntaxNode,
  before: unknown,
  after: unknown,
  renamed: Renames = new Map(),
): Item[] {
  const items = !Array.isArray(before) || !Array.isArray(after)
    ? matchProperties(node, before as PlainObject, after as PlainObject, renamed)
    : document.matchItems(before, after).map((source, index): Item => {
      const [key, value] = [String(index), after[index]];
      return source === undefined ? { key, value } : { key, value, old: node.members[source], before: before[source] };
    });
  return items.map((item) =>
    item.old && document.hasMoved?.(before, item.old.key) ? { ...item, isVacated: true } : item
  );
}

/**
 * Whether a container can be changed member by member. An empty `[]` or `{}` has no style to keep, so it is replaced.
 */
export function canPatch(text: string, node: SyntaxNode, value: unknown): boolean {
  const isBare = !node.block && node.members.length === 0 && text.slice(node.start + 1, node.end - 1).trim() === "";
  return !isBare && isSameKind(node, value);
}
