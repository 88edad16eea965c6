// Patches TOML. New headers and pairs are written in the style of their siblings.
import type { EditedDocument, Splice, SyntaxMember } from "@dirobj/directory-to-object/interfaces";
import { isPlainObject, type TomlRoot, type TomlStatement } from "@dirobj/directory-to-object/internal";
import { indentAt, withFinalNewline } from "../../syntax/lines.ts";
import { type MemberWriter, SectionPatcher, type Table } from "../../syntax/sections.ts";
import { pairsOf, Statements } from "../../syntax/statements.ts";
import { DROPS_COMMENTS } from "../../syntax/write.ts";
import { likeMembersOf, patchValue } from "./patch_values.ts";
import { canBeSection, isTableArray, writeKeys, writePairs, writeSections } from "./write.ts";

function writerFor(text: string, { node, path, dotted }: Table): MemberWriter {
  const style = likeMembersOf(text, [node]);
  if (node.kind === "array") {
    return ({ value }) => ({ text: writeSections([value], path, style).slice(1), isSection: true });
  }
  const pairs = node.members.filter((member) => pairsOf(member).length > 0);
  const indent = pairs[0] ? indentAt(text, pairs[0].start) : "";
  const tables = pairs.filter(({ node }) => node.kind === "object");
  const prefersDots = tables.length > 0 && tables.every(({ node }) => node.block);
  return ({ key, value, old }, pairBelow) => {
    // A section above a pair would change the order of the keys.
    const isSection = canBeSection(value) && !pairBelow && (old !== undefined || (dotted === 0 && tables.length === 0));
    if (isSection) return { text: writeSections(value, [...path, key], style.inside(key, value)).slice(1), isSection };
    // What a pair held may move into its new table. Dotted keys have room for its comments, and braces do not.
    const lines = writePairs([...path.slice(path.length - dotted), key], value, style, prefersDots || !!old);
    // The first pairs of a file are set off from its first section.
    const gap = path.length === 0 && pairs.length === 0 && node.members.length > 0 && !pairBelow ? "\n" : "";
    return { text: indent + lines.join(indent) + gap, isSection };
  };
}

/** Replaces the keys of a statement that differ from the new `path`. A statement has only the last keys of its path. */
function rename({ keys, path: oldPath }: TomlStatement, path: readonly string[]): Splice[] {
  const oldNames = oldPath.filter((step) => typeof step === "string");
  return keys.flatMap((range, index) => {
    const name = path.at(index - keys.length)!;
    return name === oldNames.at(index - keys.length) ? [] : { ...range, text: writeKeys([name]) };
  });
}

export function patchToml(original: EditedDocument, before: unknown, after: unknown): string {
  const text = withFinalNewline(original.text);
  const [document, root] = [{ ...original, text }, original.positions(text) as TomlRoot];
  const statements = new Statements(document, root.statements);

  function canHold(member: SyntaxMember, value: unknown): boolean {
    const { block, kind, header } = member.node;
    if (!block) return true;
    // A table with no header exists only through its members.
    if (kind === "object") return isPlainObject(value) && (header !== undefined || Object.keys(value).length > 0);
    if (isTableArray(value)) return true;
    if (Array.isArray(value) && value.some(isPlainObject)) {
      document.wroteAnew(value);
      const hasComments = statements.rangesOf(member).some(({ start, end }) => text.slice(start, end).includes("#"));
      if (hasComments) document.warn("COMMENTS", DROPS_COMMENTS);
    }
    return false;
  }

  const patched = new SectionPatcher(document, statements, {
    fit: (item) => canHold(item.old, item.value) ? item : undefined,
    writerFor: (table) => writerFor(text, table),
    change({ old: { start, node }, before, value }, { path, isRenamed }) {
      const changes = node.block ? [] : patchValue(document, node, before, value);
      return isRenamed ? [...rename(statements.at(node.header?.start ?? start)!, path), ...changes] : changes;
    },
  }).patch(root, before, after);
  const ending = text === "" ? "\n" : original.text.slice(text.trimEnd().length);
  return patched.trimEnd() + ending;
}
