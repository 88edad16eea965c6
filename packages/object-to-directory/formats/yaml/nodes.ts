// Helpers for the nodes of a parsed YAML text.
import {
  getOwn,
  isPlainObject,
  type PlainObject,
  setOwn,
  type YamlMember,
  type YamlNode,
} from "@dirobj/directory-to-object/internal";
import type { Splice } from "@dirobj/directory-to-object/interfaces";
import type { Place } from "../../syntax/members.ts";

/** The node and its descendants, including keys, in text order. */
export function* nodesIn(root: YamlNode): Generator<YamlNode> {
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop()!;
    yield node;
    for (const member of node.members.toReversed()) {
      pending.push(member.node, ...member.keyNode ? [member.keyNode] : []);
    }
  }
}

const placesByRoot = new WeakMap<YamlNode, Map<YamlNode, Place<YamlNode>>>();

/** The place of every node, for finding the target of an alias. The place of a key has no parent. */
export function placesIn(root: YamlNode): Map<YamlNode, Place<YamlNode>> {
  if (!placesByRoot.has(root)) {
    const places = new Map<YamlNode, Place<YamlNode>>([[root, { node: root, floor: 0 }]]);
    for (const parent of nodesIn(root)) {
      for (const member of parent.members) {
        places.set(member.node, { node: member.node, parent, member, floor: member.start });
        if (member.keyNode) places.set(member.keyNode, { node: member.keyNode, floor: member.start });
      }
    }
    placesByRoot.set(root, places);
  }
  return placesByRoot.get(root)!;
}

/** An anchor or a tag, with its `&` or `!`. */
export function propertyText(text: string, { start, end }: { start: number; end: number }): string {
  return text.slice(start, end);
}

/** Removes an anchor or a tag, and a space beside it. */
export function withoutProperty(text: string, { start, end }: { start: number; end: number }): Splice {
  return text[end] === " "
    ? { start, end: end + 1, text: "" }
    : { start: start - Number(text[start - 1] === " "), end, text: "" };
}

/** The anchor that an alias refers to: `&name` for `*name`. */
export function aliasName(text: string, alias: YamlNode): string {
  return `&${text.slice(alias.start + 1, alias.end)}`;
}

export function isBlockScalar(text: string, node: YamlNode): boolean {
  return node.kind === "scalar" && node.end > node.start && /[|>]/.test(text[node.start]!);
}

export function sourcesOf({ node }: YamlMember): YamlNode[] {
  return node.kind === "array" ? node.members.map((member) => member.node) : [node];
}

/** The mappings, or the aliases of them, that a mapping merges in. An earlier one wins. */
export function mergeSources(mapping: YamlNode): YamlNode[] {
  return mapping.members.filter((member) => member.isMerge).flatMap(sourcesOf);
}

/** Computes a node's value. Needed only for nodes outside the document's value: keys, and mappings in a merge key. */
export function valueOf(node: YamlNode): unknown {
  const { underKey, ...untagged } = node;
  if (underKey !== undefined) return { [underKey]: valueOf(untagged) };
  if (node.target) return valueOf(node.target);
  if (node.kind !== "object") {
    return node.kind === "array" ? node.members.map((item) => valueOf(item.node)) : node.value;
  }
  const object: PlainObject = {};
  for (const source of mergeSources(node).toReversed()) {
    for (const [key, value] of Object.entries(valueOf(source) as PlainObject)) setOwn(object, key, value);
  }
  for (const { key, node: value, isMerge } of node.members) if (!isMerge) setOwn(object, key, valueOf(value));
  return object;
}

/** The value without the node's tag: `x` for `{ "!Ref": x }`. `undefined` if the value does not have that tag. */
export function underTag({ underKey }: YamlNode, value: unknown): unknown {
  if (underKey === undefined) return value;
  return isPlainObject(value) && Object.keys(value).length === 1 ? getOwn(value, underKey) : undefined;
}
