// Patches what follows the `=` in TOML.
import type { EditedDocument, Splice, SyntaxMember, SyntaxNode } from "@dirobj/directory-to-object/interfaces";
import { isPlainObject, sameData } from "@dirobj/directory-to-object/internal";
import { canPatch, type Item, matchMembers } from "../../syntax/items.ts";
import { columnOf } from "../../syntax/lines.ts";
import { agreed, modelsFor } from "../../syntax/models.ts";
import { Patcher } from "../../syntax/patch.ts";
import { type TableStyle, writeInline, writeKeys, writeValue } from "./write.ts";

const DATE = /^(?:\d{4}-\d\d-\d\d(?:[Tt ]\d\d:\d\d:\d\d(?:\.\d+)?(?:[Zz]|[-+]\d\d:\d\d)?)?|\d\d:\d\d:\d\d(?:\.\d+)?)$/;

function isDate(value: string): boolean {
  if (!DATE.test(value) || /(?:^|[Tt ])(?:2[4-9]|[3-9]\d):|:[6-9]\d/.test(value)) return false;
  return value[2] === ":" || new Date(value.slice(0, 10)).toJSON()?.slice(0, 10) === value.slice(0, 10);
}

/** Keeps the old value's TOML type, which JavaScript cannot tell: a float stays a float, and a date stays a date. */
function writeLike(old: SyntaxNode, written: string, value: unknown): string | undefined {
  if (typeof value === "number" && typeof old.value === "number") {
    const wasFloat = !written.startsWith("0x") && /[.en]/i.test(written);
    return wasFloat && Number.isSafeInteger(value) && !Object.is(value, -0) ? `${value}.0` : undefined;
  }
  if (typeof value !== "string" || typeof old.value !== "string") return undefined;
  if (written.startsWith("'")) return /['\p{Cc}]/u.test(value) ? undefined : `'${value}'`;
  return !written.startsWith('"') && isDate(value) ? value : undefined;
}

/** The string in single quotes, if its siblings have those. Otherwise `undefined`. */
function writeLikeAll(text: string, models: readonly SyntaxNode[], value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  // A sibling with a backslash or a double quote may have single quotes only for that, so it does not count.
  const telling = models.filter(({ start, value }) => /["']/.test(text[start]!) && !/[\\"]/.test(value as string));
  return agreed(telling, ({ start }) => text[start]) === "'" ? writeLike(telling[0]!, "'", value) : undefined;
}

/** The style of the members of these tables: their quotes, and the spaces around their `=`. */
export function likeMembersOf(text: string, tables: readonly SyntaxNode[]): TableStyle {
  const pairs = (tables.at(-1)?.members ?? []).filter(({ node }) => !node.block).slice(-8);
  const signOf = ({ node }: SyntaxMember): number => text.lastIndexOf("=", node.start);
  const isPadded = pairs.some((pair) => text[signOf(pair) - 2] === " ");
  const width = isPadded ? agreed(pairs, (pair) => columnOf(text, signOf(pair)) - columnOf(text, pair.start)) ?? 0 : 0;
  const space = agreed(pairs, (pair) => text[signOf(pair) + 1] === " ") === false ? "" : " ";
  return {
    afterKey: (written, key, value) =>
      `${space.padEnd(width - written.length)}=${space}${
        writeLikeAll(text, modelsFor(tables, key, value), value) ?? writeValue(value)
      }`,
    inside: (key, value) => likeMembersOf(text, modelsFor(tables, key, value)),
  };
}

/** A value that is written in an inline table, under one key or several. */
interface Leaf extends Item {
  readonly keys: readonly string[];
}

function writtenLeaves(table: SyntaxNode): SyntaxMember[] {
  return table.members.flatMap((member) => member.node.block ? writtenLeaves(member.node) : [member]);
}

/** Dotted keys such as `a.b = 1` have no braces of their own, so they count as members of the enclosing table. */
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

/** The dotted keys of one table need not be adjacent, so the keys that stay keep their order in the text. */
function inWrittenOrder(leaves: readonly Leaf[]): Leaf[] {
  const old = leaves.filter((leaf) => leaf.old).sort((a, b) => a.old!.start - b.old!.start).values();
  return leaves.map((leaf) => leaf.old ? old.next().value! : leaf);
}

export function patchValue(document: EditedDocument, root: SyntaxNode, before: unknown, after: unknown): Splice[] {
  const { text } = document;
  return new Patcher(document, {
    stays: (_, item) => sameData(item.before, item.value),
    asWritten: (node) => ({ ...node, members: writtenLeaves(node).sort((a, b) => a.start - b.start) }),
    items(node, { before, value }) {
      if (!canPatch(text, node, value)) return undefined;
      const leaves = matchLeaves(document, node, before, value);
      return node.members.some((member) => member.node.block) ? inWrittenOrder(leaves) : leaves;
    },
    member: (parent, { keys, key, value }: Leaf) =>
      (parent.kind === "object" ? `${writeKeys(keys)} = ` : "") +
      (writeLikeAll(text, modelsFor([parent], key, value), value) ?? writeInline(value)),
    replace({ node }, { value }) {
      const written = writeLike(node, text.slice(node.start, node.end), value) ??
        (node === root ? writeValue(value) : writeInline(value));
      return [{ start: node.start, end: node.end, text: written }];
    },
  }).splices({ node: root, floor: 0 }, { key: "", before, value: after });
}
