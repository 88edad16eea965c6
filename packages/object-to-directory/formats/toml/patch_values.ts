// Patches what follows the `=` in TOML.
import type { EditedDocument, SyntaxMember, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { isPlainObject, sameData } from "@dirobj/directory-to-object/internal";
import { isEmptyFlow, rebuildFlow } from "../../syntax/flow.ts";
import { isSameKind, type Item, matchMembers } from "../../syntax/members.ts";
import { writeInline, writeKeys, writeValue } from "./write.ts";

const DATE = /^(?:\d{4}-\d\d-\d\d(?:[Tt ]\d\d:\d\d:\d\d(?:\.\d+)?(?:[Zz]|[-+]\d\d:\d\d)?)?|\d\d:\d\d:\d\d(?:\.\d+)?)$/;

function isDate(value: string): boolean {
  if (!DATE.test(value) || /(?:^|[Tt ])(?:2[4-9]|[3-9]\d):|:[6-9]\d/.test(value)) return false;
  return value[2] === ":" || new Date(value.slice(0, 10)).toJSON()?.slice(0, 10) === value.slice(0, 10);
}

/** TOML's readers tell a float from an integer and a date from a string, so a new value keeps the old one's type. */
function writeLike(old: SyntaxNode, written: string, value: unknown): string | undefined {
  if (typeof value === "number" && typeof old.value === "number") {
    const wasFloat = !written.startsWith("0x") && /[.en]/i.test(written);
    return wasFloat && Number.isSafeInteger(value) && !Object.is(value, -0) ? `${value}.0` : undefined;
  }
  if (typeof value !== "string" || typeof old.value !== "string") return undefined;
  if (written.startsWith("'")) return /['\p{Cc}]/u.test(value) ? undefined : `'${value}'`;
  return !written.startsWith('"') && isDate(value) ? value : undefined;
}

/** A value that is written in an inline table, under one key or several. */
interface Leaf extends Item {
  readonly keys: readonly string[];
}

function writtenLeaves(table: SyntaxNode): SyntaxMember[] {
  return table.members.flatMap((member) => member.node.block ? writtenLeaves(member.node) : [member]);
}

/** A table that dotted keys make has no braces of its own, so its members count as those of the table around it. */
function matchLeaves(
  document: EditedDocument,
  table: SyntaxNode,
  before: unknown,
  after: unknown,
  above: readonly string[] = [],
): Leaf[] {
  return matchMembers(document, table, before, after).flatMap((item) => {
    const keys = [...above, item.key];
    if (!item.old?.node.block) return [{ ...item, keys }];
    const isDotted = isPlainObject(item.value) && Object.keys(item.value).length > 0;
    return isDotted
      ? matchLeaves(document, item.old.node, item.before, item.value, keys)
      : [{ key: item.key, value: item.value, keys }];
  });
}

/** Dotted keys of one table need not stand together, so those that stay keep their places. */
function inWrittenOrder(leaves: readonly Leaf[]): Leaf[] {
  const old = leaves.filter((leaf) => leaf.old).sort((a, b) => a.old!.start - b.old!.start).values();
  return leaves.map((leaf) => leaf.old ? old.next().value! : leaf);
}

export function patchValue(
  document: EditedDocument,
  node: SyntaxNode,
  before: unknown,
  after: unknown,
  isNested = false,
): string {
  const { text } = document;
  const written = text.slice(node.start, node.end);
  if (sameData(before, after)) return written;
  if (!isSameKind(node, after) || isEmptyFlow(text, node)) {
    return writeLike(node, written, after) ?? (isNested ? writeInline(after) : writeValue(after));
  }
  const members = writtenLeaves(node).sort((a, b) => a.start - b.start);
  const leaves = matchLeaves(document, node, before, after);
  const hasDottedKeys = node.members.some((member) => member.node.block);
  return rebuildFlow(text, { ...node, members }, hasDottedKeys ? inWrittenOrder(leaves) : leaves, (item) => {
    const { keys, value, old, before } = item as Leaf;
    if (old) return text.slice(old.start, old.node.start) + patchValue(document, old.node, before, value, true);
    return (node.kind === "object" ? `${writeKeys(keys)} = ` : "") + writeInline(value);
  });
}
