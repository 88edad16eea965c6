import type { ParseContext } from "../types/format.ts";
import type { SyntaxMember, SyntaxNode } from "../types/syntax.ts";
import { type PlainObject, setOwn } from "../values/values.ts";

const NO_MEMBERS: SyntaxMember[] = [];

export function scalarNode(value: unknown, start: number, end: number): SyntaxNode {
  return { kind: "scalar", start, end, members: NO_MEMBERS, value };
}

export function treeToValue(node: SyntaxNode, context: ParseContext, depth = 1): unknown {
  if (node.kind === "scalar") return node.value;
  context.checkDepth(depth);
  if (node.kind === "array") return node.members.map((member) => treeToValue(member.node, context, depth + 1));
  const object: PlainObject = {};
  for (const member of node.members) {
    if (Object.hasOwn(object, member.key)) context.repeatedKey(member.start);
    setOwn(object, member.key, treeToValue(member.node, context, depth + 1));
  }
  return object;
}

const indexes = new WeakMap<SyntaxNode, Map<string, number>>();

/** The index of the last member with this key, or -1. */
export function indexOfMember(node: SyntaxNode, key: string): number {
  if (!indexes.has(node)) indexes.set(node, new Map(node.members.map((member, index) => [member.key, index])));
  return indexes.get(node)!.get(key) ?? -1;
}

/** The node at `keys` or, where that is not written out, the nearest one above it. */
export function findNode(root: SyntaxNode, keys: readonly string[]): SyntaxNode {
  let node = root;
  for (let at = Number(root.underKey !== undefined); at < keys.length; at += node.underKey === undefined ? 1 : 2) {
    const member = node.members[node.kind === "array" ? Number(keys[at]) : indexOfMember(node, keys[at]!)];
    if (!member) break;
    node = member.node;
  }
  return node;
}

/** The root of a text that is one record after another. */
export function recordsNode(kind: "object" | "array", members: SyntaxMember[]): SyntaxNode {
  return { kind, start: 0, end: members.at(-1)?.node.end ?? 0, members, block: true };
}
