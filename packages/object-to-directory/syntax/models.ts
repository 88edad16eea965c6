// The written values that a new value takes its style from.
import type { SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { indexOfMember, isContainer } from "@dirobj/directory-to-object/internal";
import { isSameKind } from "./items.ts";

const MOST_MODELS = 8;

/** A list of names is no model for a list of records. */
function isAlike(node: SyntaxNode, value: unknown): boolean {
  if (!isContainer(value)) return node.kind === "scalar" && typeof value === "string" && typeof node.value === "string";
  const isFlat = node.members.every((member) => member.node.kind === "scalar");
  return isSameKind(node, value) && node.members.length > 0 && !(isFlat && Object.values(value).some(isContainer));
}

/** For a member of `containers`, or of a container like those: the members with its key, or else its last siblings. */
export function modelsFor<Node extends SyntaxNode>(containers: readonly Node[], key: string, value: unknown): Node[] {
  const alike = (nodes: (SyntaxNode | undefined)[]): Node[] =>
    nodes.filter((node) => node && isAlike(node, value)).slice(-MOST_MODELS) as Node[];
  const namesakes = alike(
    containers.map((each) => each.kind === "object" ? each.members[indexOfMember(each, key)]?.node : undefined),
  );
  if (namesakes.length > 0) return namesakes;
  return alike(containers.flatMap(({ members }) => members.slice(-4 * MOST_MODELS).map(({ node }) => node)));
}

/** What all the models have, if they agree. */
export function agreed<Node, Style>(models: readonly Node[], styleOf: (model: Node) => Style): Style | undefined {
  const styles = new Set(models.map(styleOf));
  return styles.size === 1 ? [...styles][0] : undefined;
}
