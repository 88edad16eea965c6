// Patches what follows the `=` in TOML.
import { getOwn, isPlainObject, sameData, type SyntaxNode } from "@dirobj/directory-to-object/internal";
import { writeInline, writeKeys, writeValue } from "../syntax/toml.ts";
import { isEmptyFlow, rebuildFlow } from "./flow.ts";
import { isSameKind, matchMembers } from "./members.ts";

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

type Leaf = [node: SyntaxNode, before: unknown, after: unknown];

/** The values written in an inline table with dotted keys, if its keys stay as they are. */
function pairLeaves(table: SyntaxNode, before: unknown, after: unknown): Leaf[] | undefined {
  if (!isPlainObject(after) || Object.keys(after).length !== table.members.length) return undefined;
  const leaves: Leaf[] = [];
  for (const { key, node } of table.members) {
    const leaf: Leaf = [node, getOwn(before, key), getOwn(after, key)];
    const inner = node.block ? pairLeaves(...leaf) : [leaf];
    if (!inner || leaf[2] === undefined) return undefined;
    leaves.push(...inner);
  }
  return leaves;
}

function patchLeaves(text: string, table: SyntaxNode, leaves: Leaf[]): string {
  let [result, offset] = ["", table.start];
  for (const [node, before, after] of leaves.sort(([a], [b]) => a.start - b.start)) {
    result += text.slice(offset, node.start) + patchValue(text, node, before, after, true);
    offset = node.end;
  }
  return result + text.slice(offset, table.end);
}

export function patchValue(text: string, node: SyntaxNode, before: unknown, after: unknown, isNested = false): string {
  const written = text.slice(node.start, node.end);
  if (sameData(before, after)) return written;
  const hasDottedKeys = node.members.some((member) => member.node.block);
  const leaves = hasDottedKeys ? pairLeaves(node, before, after) : undefined;
  if (leaves) return patchLeaves(text, node, leaves);
  if (!isSameKind(node, after) || isEmptyFlow(text, node) || hasDottedKeys) {
    return writeLike(node, written, after) ?? (isNested ? writeInline(after) : writeValue(after));
  }
  return rebuildFlow(text, node, matchMembers(node, before, after), ({ key, value, old, before }) => {
    if (old) return text.slice(old.start, old.node.start) + patchValue(text, old.node, before, value, true);
    return (node.kind === "object" ? `${writeKeys([key])} = ` : "") + writeInline(value);
  });
}
