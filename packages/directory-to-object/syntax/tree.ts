import { type PlainObject, setOwn } from "../common/values.ts";
import type { ParseContext } from "./format.ts";

/** A value, and the offsets between which it is written. */
export interface SyntaxNode {
  readonly kind: "object" | "array" | "scalar" | "alias";
  readonly start: number;
  end: number;
  readonly members: Member[];
  /** Of a scalar. */
  readonly value?: unknown;
  /** Laid out by lines, not between brackets. */
  readonly block?: boolean;
  /** Of a TOML table that has a `[header]`: where that is. */
  header?: { readonly start: number; readonly end: number };
}

export interface Member {
  /** In an array, the index. */
  readonly key: string;
  /** Where its key, or its dash, starts. */
  readonly start: number;
  readonly node: SyntaxNode;
  /** In YAML, the offset after the colon or the dash. */
  readonly afterIndicator?: number;
}

const NO_MEMBERS: Member[] = [];

export function scalarNode(value: unknown, start: number, end: number): SyntaxNode {
  return { kind: "scalar", start, end, members: NO_MEMBERS, value };
}

export function treeToValue(node: SyntaxNode, context: ParseContext, depth = 1): unknown {
  if (node.kind === "scalar") return node.value;
  context.budget.checkDepth(depth, context.path);
  if (node.kind === "array") return node.members.map((member) => treeToValue(member.node, context, depth + 1));
  const object: PlainObject = {};
  for (const member of node.members) {
    if (Object.hasOwn(object, member.key)) context.repeatedKey(member.start);
    setOwn(object, member.key, treeToValue(member.node, context, depth + 1));
  }
  return object;
}

/** The node at `keys` or, where that is not written out, the nearest one above it. */
export function findNode(root: SyntaxNode, keys: readonly string[]): SyntaxNode {
  let node = root;
  for (const key of keys) {
    const member = node.kind === "array" ? node.members[Number(key)] : node.members.findLast((m) => m.key === key);
    if (!member) break;
    node = member.node;
  }
  return node;
}

/** The root of a text that is one record after another. */
export function recordsNode(kind: "object" | "array", members: Member[]): SyntaxNode {
  return { kind, start: 0, end: members.at(-1)?.node.end ?? 0, members, block: true };
}
