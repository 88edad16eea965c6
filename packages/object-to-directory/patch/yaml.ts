// Patches YAML. An alias stays for as long as it gives the intended value.
import { sameData, type SyntaxNode } from "@dirobj/directory-to-object/internal";
import type { Document, Patcher } from "./patcher.ts";
import { ANCHOR, YamlPass } from "./yaml_pass.ts";

/** Each round mends what the one before changed through aliases, so this bounds a chain of anchors. */
const MOST_ROUNDS = 16;

/** The aliases that have no anchor before them. */
function danglingAliases(text: string, root: SyntaxNode | undefined): string[] {
  const anchors = new Set<string>();
  const dangling: string[] = [];
  function visit(node: SyntaxNode, floor: number): void {
    const written = text.slice(floor, node.start).replace(/(?<=^|\s)#.*/g, "");
    for (const anchor of written.match(new RegExp(ANCHOR, "g")) ?? []) anchors.add(anchor.slice(1));
    if (node.kind === "alias" && !anchors.has(text.slice(node.start + 1, node.end))) {
      dangling.push(text.slice(node.start, node.end));
    }
    for (const member of node.members) visit(member.node, member.start);
  }
  if (root) visit(root, 0);
  return dangling;
}

function patchOnce(text: string, { tree }: Document, before: unknown, after: unknown, allFlow: boolean): string {
  const root = tree(text);
  const patch = (lost: string[]): string => new YamlPass(text, new Set(lost), allFlow).patchRoot(root, before, after);
  const patched = patch([]);
  const lost = text.includes("*") ? danglingAliases(patched, tree(patched)) : [];
  return lost.length > 0 ? patch(lost) : patched;
}

function converge(document: Document, before: unknown, after: unknown, allFlow: boolean): string | undefined {
  let [text, value] = [document.text, before];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    try {
      text = patchOnce(text, document, value, after, allFlow);
      value = document.parse(text);
    } catch {
      return undefined;
    }
    if (sameData(value, after)) return text;
    // With no alias, what went wrong is the layout: a block scalar has swallowed the lines after it.
    if (!text.includes("*")) break;
  }
  return undefined;
}

export const patchYaml: Patcher = (document, before, after) =>
  converge(document, before, after, false) ?? converge(document, before, after, true) ?? document.text;
