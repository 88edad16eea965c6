// Patches JSON, JSONC and JSON5. New values are written in the style of their siblings.
import type { EditedDocument, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { isContainer } from "@dirobj/directory-to-object/internal";
import { columnOf, hang, indentAt, lineEnd, unitOf, withFinalNewline } from "../../syntax/lines.ts";
import { agreed, modelsFor } from "../../syntax/models.ts";
import { Patcher } from "../../syntax/patch.ts";
import { writeJson } from "./stringify.ts";

export function writeOnOneLine(value: unknown, isSpaced: boolean): string {
  if (!isSpaced) return writeJson(value, "");
  return writeJson(value, "\t").replace(/(?<=\[)\n\t*|\n\t*(?=\])/g, "").replace(/\n\t*/g, " ");
}

function inSingleQuotes(json: string): string {
  return `'${json.slice(1, -1).replace(/\\.|'/g, (part) => part === '\\"' ? '"' : part === "'" ? "\\'" : part)}'`;
}

export function patchJson(document: EditedDocument, before: unknown, after: unknown, isOneLine = false): string {
  const { text, positions } = document;
  const unit = unitOf(text) ?? "  ";
  const isSpaced = /[:,]\s/.test(text) || !/[:,]/.test(text);

  /** Writes a key and its colon in the style of the last member of `model`. */
  function writeKey(key: string, model: SyntaxNode): string {
    const last = model.members.at(-1);
    const sample = last ? text.slice(last.start, last.node.start) : '"": ';
    const colon = /[ \t]*:[ \t]?(?=\s*$)/.exec(sample)?.[0] ?? ": ";
    if (!/^["']/.test(sample) && /^[a-z_$][\w$]*$/i.test(key)) return key + colon;
    return (sample.startsWith("'") ? inSingleQuotes(JSON.stringify(key)) : JSON.stringify(key)) + colon;
  }

  function writeMember(
    containers: readonly SyntaxNode[],
    key: string,
    value: unknown,
    indent: string | undefined,
    model = containers.at(-1)!,
  ): string {
    return (model.kind === "object" ? writeKey(key, model) : "") +
      write(value, modelsFor(containers, key, value), indent);
  }

  /** Without `indent`, the value shares its line with other members, and is written on one line. */
  function write(value: unknown, models: readonly SyntaxNode[], indent: string | undefined): string {
    if (typeof value === "string" && agreed(models, ({ start }) => text[start]) === "'") {
      return inSingleQuotes(JSON.stringify(value));
    }
    const isOnOneLine = agreed(models, ({ start, end }) => end <= lineEnd(text, start));
    if (
      !isContainer(value) || Object.keys(value).length === 0 || isOnOneLine === undefined ||
      (!isOnOneLine && indent === undefined)
    ) {
      return indent === undefined ? writeOnOneLine(value, isSpaced) : hang(writeJson(value, unit), indent);
    }
    const { start, end, members: [first, second] } = models.at(-1)!;
    const inner = isOnOneLine ? undefined : indent + unit;
    const padding = text[start + 1] === " " ? " " : "";
    const gap = (second ? text[first!.node.end + 1] === " " : isSpaced) ? " " : "";
    const [open, between, close] = isOnOneLine ? [padding, gap, padding] : [`\n${inner}`, `\n${inner}`, `\n${indent}`];
    const members = Object.entries(value).map(([key, member]) => writeMember(models, key, member, inner));
    return text[start] + open + members.join(`,${between}`) + close + text[end - 1];
  }

  const root = positions(text);
  if (!root) return `${withFinalNewline(text)}${write(after, [], "")}\n`;
  return new Patcher(document, {
    // A key that stays is the model for its own spelling.
    member: (parent, { key, value, old }, indent) =>
      writeMember([parent], key, value, indent, old && { ...parent, members: [old] }),
    replace({ node, member }, { value }) {
      const indent = member ? indentAt(text, member.start) : "";
      const hasOwnLine = member ? indent.length === columnOf(text, member.start) : !isOneLine;
      const models = typeof value === "string" ? [node] : [];
      return [{ start: node.start, end: node.end, text: write(value, models, hasOwnLine ? indent : undefined) }];
    },
  }).patch(root, before, after);
}
