// Derives the positions in a part from those in the document, so that a split parses the document only once.
import type { YamlMember, YamlNode } from "@dirobj/directory-to-object/internal";

/** A node, and the text that its positions are in. */
interface Unmoved {
  readonly node: YamlNode;
  readonly text: string;
}

type MovedNode = YamlNode & { readonly origin?: Unmoved };

/**
 * The positions of a block's own members in `part`, which has the block's lines with less indentation.
 * `firstEnd` is where the block's first line ends in `part`. `undefined` if the part has to be parsed after all.
 */
export function positionsIn(part: string, firstEnd: number, block: MovedNode, around: string): YamlNode | undefined {
  const { node: root, text } = block.origin ?? { node: block, text: around };
  if (root.isAbridged || root.tag || root.anchor || root.members.some(({ isMerge }) => isMerge)) return undefined;
  let [oldEnd, newEnd] = [text.indexOf("\n", root.members[0]!.start), firstEnd];
  // Unindenting does not change an offset's distance from the end of its line. Offsets must be passed in rising order.
  function move(offset: number): number {
    while (oldEnd < offset) [oldEnd, newEnd] = [text.indexOf("\n", oldEnd + 1), part.indexOf("\n", newEnd + 1)];
    return newEnd - (oldEnd - offset);
  }
  function moveMember({ key, keyNode, start, afterIndicator, node }: YamlMember): YamlMember {
    const [own, after, nodeStart] = [move(start), move(afterIndicator!), move(node.start)];
    const members = node.block ? [{ ...node.members[0]!, start: move(node.members[0]!.start) }] : [];
    const moved = { ...node, start: nodeStart, end: move(node.end), members, origin: { node, text } };
    return { key, keyNode, start: own, afterIndicator: after, node: moved };
  }
  const members = root.members.map(moveMember);
  return { kind: root.kind, block: true, start: members[0]!.start, end: members.at(-1)!.node.end, members };
}
