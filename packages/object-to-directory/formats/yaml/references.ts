// Turns aliases and merge keys into plain strings for a merge, and back.
import type { Document } from "@dirobj/directory-to-object/interfaces";
import type { YamlNode } from "@dirobj/directory-to-object/internal";
import { placeAt } from "../../syntax/clipping.ts";
import type { PartSyntax } from "../../syntax/parts.ts";
import { applySplices, insertion } from "../../syntax/splice.ts";
import { aliasName, nodesIn, propertyText } from "./nodes.ts";

/** The prefix that hides `*` and `<<`. It consists of letters, so it needs no quotes, and is unlikely in real text. */
const MARK = "\u{1e3f}\u{1e3f}";

function nodesOf({ text, positions }: Document, sign: RegExp): YamlNode[] {
  const root = sign.test(text) && positions(text);
  return root ? [...nodesIn(root as YamlNode)] : [];
}

/** The aliases whose anchors are not in the text, as in a part of a split. */
function strandedIn(document: Document): YamlNode[] {
  return nodesOf(document, /\*\S/).filter(({ kind, target }) => kind === "alias" && !target);
}

function strandedNamesIn(document: Document): string[] {
  return strandedIn(document).map((alias) => propertyText(document.text, alias));
}

/** The keys down to the last node that has this anchor. */
function keysToAnchor({ members }: YamlNode, anchor: string, text: string): string[] | undefined {
  for (const { key, node } of members.toReversed()) {
    const below = node.anchor && propertyText(text, node.anchor) === anchor ? [] : keysToAnchor(node, anchor, text);
    if (below) return [key, ...below];
  }
  return undefined;
}

function followRenames(document: Document, versions: readonly string[]): string {
  const { text, positions } = document;
  const stranded = strandedIn(document);
  const root = positions(text) as YamlNode;
  const roots = stranded.length > 0 ? versions.map((version) => positions(version) as YamlNode) : [];
  return applySplices(
    text,
    stranded.flatMap((alias) => {
      const keys = roots.map((old, at) => keysToAnchor(old, aliasName(text, alias), versions[at]!)).find(Boolean);
      const { anchor } = (keys && placeAt(root, keys)?.node as YamlNode | undefined) ?? {};
      return anchor ? { start: alias.start + 1, end: alias.end, text: propertyText(text, anchor).slice(1) } : [];
    }),
  );
}

export const references: NonNullable<PartSyntax["references"]> = {
  hide(document) {
    const starts = nodesOf(document, /(?:^|[\s[{,])\*\S|<<\s*:/).flatMap(({ kind, start, members }) =>
      kind === "alias" ? start : members.flatMap(({ isMerge, keyNode }) => isMerge ? keyNode!.start : [])
    );
    return applySplices(document.text, starts.map((start) => insertion(start, MARK)));
  },
  followRenames,
  show: (text) => text.replace(new RegExp(`${MARK}(?=\\*|<<)`, "g"), ""),
  // Both sides of a merge may have added an anchor with the same name. An alias would then use the nearer one.
  areClear(document, versions) {
    const names = nodesOf(document, /&\S/).flatMap(({ anchor }) => anchor ? propertyText(document.text, anchor) : [])
      .sort();
    const unanchored = strandedNamesIn(document);
    const wereUnanchored = new Set(
      unanchored.length > 0 ? versions.flatMap((text) => strandedNamesIn({ ...document, text })) : [],
    );
    if (!unanchored.every((name) => wereUnanchored.has(name))) return false;
    const count = (text: string, name: string): number => text.split(name).length;
    return [...new Set(names.filter((name, at) => name === names[at - 1]))]
      .every((name) => versions.some((text) => count(text, name) >= count(document.text, name)));
  },
};
