// Writes TOML in the order of the keys. Other writers move tables to the end. This one writes a table inline if a plain
// pair follows it.
import type { Refuse } from "@dirobj/directory-to-object/interfaces";
import { hasLoneSurrogate, isContainer, isPlainObject, type PlainObject } from "@dirobj/directory-to-object/internal";

const WIDEST_INLINE_ARRAY = 80;

export function checkToml(value: unknown, refuse: Refuse, keys: string[] = []): void {
  if (value === null) throw refuse(keys, "TOML cannot hold null; leave the key out, or use another format");
  if (typeof value === "bigint" && BigInt.asIntN(64, value) !== value) {
    throw refuse(keys, "TOML cannot hold an integer of more than 64 bits; store it as a string");
  }
  if (hasLoneSurrogate(keys.at(-1) ?? "") || (typeof value === "string" && hasLoneSurrogate(value))) {
    throw refuse(keys, "TOML cannot hold half a surrogate pair; store it as JSON");
  }
  if (isContainer(value)) {
    for (const [key, member] of Object.entries(value)) {
      checkToml(member, refuse, [...keys, key]);
    }
  }
}

function quote(text: string): string {
  return JSON.stringify(text).replaceAll("\x7f", "\\u007f");
}

export function writeKeys(keys: readonly string[]): string {
  return keys.map((key) => /^[\w-]+$/.test(key) ? key : quote(key)).join(".");
}

function writeNumber(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value < 0 ? "-inf" : "inf";
  if (Object.is(value, -0)) return "-0.0";
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

export function writeInline(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "number") return writeNumber(value);
  if (Array.isArray(value)) return `[${value.map(writeInline).join(", ")}]`;
  if (!isPlainObject(value)) return String(value);
  const pairs = Object.entries(value).map(([key, member]) => `${writeKeys([key])} = ${writeInline(member)}`);
  return pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "{}";
}

/** Writes what follows the `=` of a pair. A long array, or a string with line feeds, takes several lines. */
export function writeValue(value: unknown): string {
  if (typeof value === "string" && value.includes("\n")) {
    return `"""\n${value.split("\n").map((line) => quote(line).slice(1, -1)).join("\n")}"""`;
  }
  const inline = writeInline(value);
  if (!Array.isArray(value) || inline.length <= WIDEST_INLINE_ARRAY) return inline;
  return `[\n${value.map((item) => `  ${writeInline(item)},\n`).join("")}]`;
}

export function isTableArray(value: unknown): value is PlainObject[] {
  return Array.isArray(value) && value.length > 0 && value.every(isPlainObject);
}

export function canBeSection(value: unknown): boolean {
  return isPlainObject(value) || isTableArray(value);
}

/** How the members of a table are written. */
export interface TableStyle {
  /** What follows the key of a pair. */
  afterKey(written: string, key: string, value: unknown): string;
  /** The style for a member's own members. */
  inside(key: string, value: unknown): TableStyle;
}

const PLAIN: TableStyle = { afterKey: (_written, _key, value) => ` = ${writeValue(value)}`, inside: () => PLAIN };

/** One pair or, with `asDotted`, one for each value inside a table. */
export function writePairs(keys: readonly string[], value: unknown, style: TableStyle, asDotted = false): string[] {
  const members = asDotted && isPlainObject(value) ? Object.entries(value) : [];
  if (members.length === 0) return [`${writeKeys(keys)}${style.afterKey(writeKeys(keys), keys.at(-1)!, value)}\n`];
  return members.flatMap(([key, member]) =>
    writePairs([...keys, key], member, style.inside(keys.at(-1)!, value), true)
  );
}

function writeBody(table: PlainObject, path: readonly string[], style: TableStyle): string {
  const entries = Object.entries(table);
  const lastPair = entries.findLastIndex(([, value]) => !canBeSection(value));
  return entries.flatMap(([key, value], index) =>
    index > lastPair ? writeSections(value, [...path, key], style.inside(key, value)) : writePairs([key], value, style)
  ).join("");
}

/** A table or an array of them, each after a blank line. */
export function writeSections(value: unknown, path: readonly string[], style: TableStyle): string {
  if (isTableArray(value)) {
    return value.map((item) => `\n[[${writeKeys(path)}]]\n${writeBody(item, path, style.inside("", item))}`).join("");
  }
  const body = writeBody(value as PlainObject, path, style);
  return body.startsWith("\n") ? body : `\n[${writeKeys(path)}]\n${body}`;
}

export function writeToml(table: PlainObject): string {
  return writeBody(table, [], PLAIN).trimStart();
}
