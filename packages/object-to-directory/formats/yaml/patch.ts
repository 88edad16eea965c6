// Patches YAML. An alias stays for as long as it gives the intended value.
import type { Document, EditedDocument } from "@dirobj/directory-to-object/interfaces";
import { nameSome, type YamlNode } from "@dirobj/directory-to-object/internal";
import { applySplices } from "../../syntax/splice.ts";
import { holds } from "../../syntax/write.ts";
import { AliasPlan } from "./aliases.ts";
import { isBlockScalar } from "./nodes.ts";
import { YamlSpeller } from "./speller.ts";
import { patchStream } from "./stream.ts";

function warnOfPinned({ warn }: EditedDocument, pinned: ReadonlySet<string>): void {
  const places = nameSome(Array.from(pinned, (pointer) => pointer || "/"));
  warn(
    "ALIAS",
    `${places} will no longer follow an anchor, and ${pinned.size > 1 ? "are" : "is"} written out; ` +
      'to let a change reach the users of its anchor, set "aliases" to "follow"',
  );
}

/** Whether the text ends in a block scalar with no final line feed. Parsers disagree on how such a string ends. */
export function endsInBlockScalar({ positions }: Document, text: string): boolean {
  let last = text.endsWith("\n") || !/[|>]/.test(text) ? undefined : positions(text) as YamlNode | undefined;
  while (last?.members.length) last = last.members.at(-1)!.node;
  return last?.end === text.length && isBlockScalar(text, last) &&
    !/^[|>]\d?-/.test(text.slice(last.start, last.start + 3));
}

function patchDocument(original: EditedDocument, before: unknown, after: unknown): string {
  let document = original;
  let root = document.positions(document.text) as YamlNode | undefined;
  let plan = root && new AliasPlan(document, root, before, after);
  const pinned = new Set(plan?.pinned);
  // The text that replaces an alias may have aliases too. The loop ends, as each alias points to earlier text.
  while (plan && plan.splices.length > 0) {
    document = { ...document, text: applySplices(document.text, plan.splices) };
    root = document.positions(document.text) as YamlNode;
    plan = new AliasPlan(document, root, before, after);
    for (const pointer of plan.pinned) pinned.add(pointer);
  }
  if (pinned.size > 0) warnOfPinned(document, pinned);
  const patched = new YamlSpeller(document, plan, false).patch(root, before, after);
  // Only a block scalar can go wrong, by swallowing the lines after it.
  const isSafe = !/[|>][-+\d]*[ \t]*(?:#.*)?$/m.test(patched) || holds(document, patched, after);
  if (!isSafe) return new YamlSpeller(document, plan, true).patch(root, before, after);
  return endsInBlockScalar(document, patched) && !endsInBlockScalar(original, original.text) ? `${patched}\n` : patched;
}

export function patchYaml(document: EditedDocument, before: unknown, after: unknown): string {
  const root = document.positions(document.text) as YamlNode | undefined;
  if (!root?.isStream) return patchDocument(document, before, after);
  if (!Array.isArray(after)) {
    const [kept] = document.matchItems(before as unknown[], [after]);
    return patchStream({ ...document, matchItems: () => [kept] }, root, before as unknown[], [after], patchDocument);
  }
  const patched = patchStream(document, root, before as unknown[], after, patchDocument);
  if (after.length > 1 || (document.positions(patched) as YamlNode | undefined)?.isStream) return patched;
  const reason = "would be left with fewer than two documents, and so no longer load as an array";
  throw document.refuse(`${reason}; read it as the format "yaml-stream", or give it the one document as its value`);
}

export function followYaml(document: EditedDocument, before: unknown, after: unknown): void {
  const root = document.text.includes("*") ? document.positions(document.text) as YamlNode | undefined : undefined;
  if (!root?.isStream) return void (root && new AliasPlan(document, root, before, after, true));
  const [olds, news] = [before as unknown[], Array.isArray(after) ? after : []];
  for (const [index, old] of document.matchItems(olds, news).entries()) {
    if (old !== undefined) new AliasPlan(document, root.members[old]!.node, olds[old], news[index], true);
  }
}
