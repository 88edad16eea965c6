// Patches JSON, JSONC and JSON5.
import type { EditedDocument, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { sameValue } from "@dirobj/directory-to-object/internal";
import { isEmptyFlow, rebuildFlow } from "../../syntax/flow.ts";
import { hang, withFinalNewline } from "../../syntax/lines.ts";
import { isSameKind, matchMembers } from "../../syntax/members.ts";
import { writeJson } from "./stringify.ts";

export function writeOnOneLine(value: unknown, isSpaced: boolean): string {
  if (!isSpaced) return writeJson(value, "");
  return writeJson(value, "\t").replace(/(?<=\[)\n\t*|\n\t*(?=\])/g, "").replace(/\n\t*/g, " ");
}

function inSingleQuotes(json: string): string {
  return `'${json.slice(1, -1).replace(/\\.|'/g, (part) => part === '\\"' ? '"' : part === "'" ? "\\'" : part)}'`;
}

/** Spells a key and its colon as `sample`, another member's, is spelled. */
function writeKey(key: string, sample: string): string {
  const colon = /[ \t]*:[ \t]?(?=\s*$)/.exec(sample)?.[0] ?? ": ";
  if (!/^["']/.test(sample) && /^[a-z_$][\w$]*$/i.test(key)) return key + colon;
  return (sample.startsWith("'") ? inSingleQuotes(JSON.stringify(key)) : JSON.stringify(key)) + colon;
}

export function patchJson(document: EditedDocument, before: unknown, after: unknown, isOneLine = false): string {
  const { text, positions } = document;
  const unit = /^[ \t]+(?=[^\s*])/m.exec(text)?.[0] ?? "  ";
  const isSpaced = /[:,]\s/.test(text) || !/[:,]/.test(text);
  const write = (value: unknown, indent: string | undefined): string =>
    indent === undefined ? writeOnOneLine(value, isSpaced) : hang(writeJson(value, unit), indent);

  function patch(node: SyntaxNode, old: unknown, value: unknown, indent: string | undefined): string {
    if (sameValue(old, value)) return text.slice(node.start, node.end);
    if (!isSameKind(node, value) || isEmptyFlow(text, node)) {
      return typeof value === "string" && text[node.start] === "'"
        ? inSingleQuotes(JSON.stringify(value))
        : write(value, indent);
    }
    const last = node.members.at(-1);
    const sample = last ? text.slice(last.start, last.node.start) : '"": ';
    return rebuildFlow(text, node, matchMembers(document, node, old, value), (item, inner) => {
      const { old: member } = item;
      if (member) {
        return text.slice(member.start, member.node.start) + patch(member.node, item.before, item.value, inner);
      }
      return (node.kind === "object" ? writeKey(item.key, sample) : "") + write(item.value, inner);
    });
  }

  const root = positions(text);
  if (!root) return `${withFinalNewline(text)}${write(after, "")}\n`;
  return text.slice(0, root.start) + patch(root, before, after, isOneLine ? undefined : "") + text.slice(root.end);
}
