// Finds models for a new value: values already in the text whose style (quotes, layout) it should copy.
import type { SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { indexOfMember, isContainer } from "@dirobj/directory-to-object/internal";
import { isSameKind } from "./items.ts";

const MOST_MODELS = 8;

/** Whether the node can be a model for the value. A list of scalars is not a model for a list of objects. */
function isAlike(node: SyntaxNode, value: unknown): boolean {
  if (!isContainer(value)) return node.kind === "scalar" && typeof value === "string" && typeof node.value === "string";
  const isFlat = node.members.every((member) => member.node.kind === "scalar");
  return isSameKind(node, value) && node.members.length > 0 && !(isFlat && Object.values(value).some(isContainer));
}

/** The models for a new member: the members of `containers` with the same key, or else their last similar members. */
export function modelsFor<Node extends SyntaxNode>(containers: readonly Node[], key: string, value: unknown): Node[] {
  const alike = (nodes: (SyntaxNode | undefined)[]): Node[] =>
    nodes.filter((node) => node && isAlike(node, value)).slice(-MOST_MODELS) as Node[];
  const namesakes = alike(
    containers.map((each) => each.kind === "object" ? each.members[indexOfMember(each, key)]?.node : undefined),
  );
  if (namesakes.length > 0) return namesakes;
  return alike(containers.flatMap(({ members }) => members.slice(-4 * MOST_MODELS).map(({ node }) => node)));
}

/** The style that all the models share, or `undefined` if they differ. */
export function agreed<Node, Style>(models: readonly Node[], styleOf: (model: Node) => Style): Style | undefined {
  const styles = new Set(models.map(styleOf));
  return styles.size === 1 ? [...styles][0] : undefined;
}
