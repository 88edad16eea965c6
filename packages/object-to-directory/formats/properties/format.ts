import type { EditedDocument, Refuse, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { getOwn, type PlainObject } from "@dirobj/directory-to-object/internal";
import { propertiesFormat as reading } from "@dirobj/directory-to-object/properties";
import { newClipping } from "../../syntax/clipping.ts";
import { spliceRecords } from "../../syntax/records.ts";
import { describeType, isRecord } from "../../values/normalize.ts";

const COMMENT = /[#!].*/;
const NAMED: Record<string, string> = { "\t": "t", "\n": "n", "\r": "r", "\f": "f" };

/** Java reads Latin-1 by default, so non-ASCII is escaped unless the file already has some and has no `\u` escapes. */
const keepsToAscii = (like: string): boolean => /\\u[\da-f]{4}/i.test(like) || !/[^\0-\x7f]/.test(like);

function escape(text: string, isKey: boolean, isAscii: boolean): string {
  return text.replace(isKey ? /[\\ =:]|^[#!]/g : /\\|^[ =:]/g, "\\$&").replace(
    isAscii ? /[^ -~]/g : /[\p{Cc}\p{Cs}]/gu,
    (unit) => `\\${NAMED[unit] ?? `u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`}`,
  );
}

function patchPairs(document: EditedDocument, before: unknown, after: unknown): string {
  const last = document.positions(document.text)!.members.at(-1);
  // A backslash at the very end would join a new line to the last one.
  const isOpen = /(?<!\\)(?:\\\\)*\\\n?$/.test(document.text.slice(last?.start, last?.node.end ?? 0));
  const text = isOpen && Object.keys(after as object).at(-1) !== last!.key
    ? document.text.replace(/\\(\n?)$/, "$1")
    : document.text;
  const sample = last && text.slice(last.afterIndicator, last.node.start);
  const usual = /^ *[=:] *$/.test(sample ?? "") ? sample! : "=";
  const isAscii = keepsToAscii(text);
  return spliceRecords({ ...document, text, comment: COMMENT }, before, after, ({ key, value, old, before }) => {
    const name = old?.key === key ? text.slice(old.start, old.afterIndicator) : escape(key, true, isAscii);
    const separator = (old && text.slice(old.afterIndicator, old.node.start)) || usual;
    const written = old && value === before
      ? text.slice(old.node.start, old.node.end)
      : escape(value as string, false, isAscii);
    return name + (name === "" ? "=" : separator) + written;
  });
}

/** A `#---` line. Spring starts a new document there, usually for one profile. Java reads it as a comment. */
const SEPARATOR = /(?<=^|\n)(?=[#!]---)(?<!(?<!\\)(?:\\\\)*\\\n)(.---[ \t]*(?:\n|$))/;

/** Each document is patched alone, so that no key or separator moves. A new key goes into the first, for all profiles. */
function patch(document: EditedDocument, before: unknown, after: unknown): string {
  const parts = document.text.split(SEPARATOR);
  if (parts.length === 1) return patchPairs(document, before, after);
  const renamed = document.renamedKeys(after as object);
  const newKeys = new Map(Array.from(renamed, ([key, old]) => [old, key]));
  const owns = parts.map((text) => document.parse(text) as PlainObject);
  const lastOwners = new Map(owns.flatMap((own) => Object.keys(own).map((key) => [key, own])));
  return parts.map((text, index) => {
    if (index % 2 === 1) return text;
    const own = owns[index]!;
    const kept = Object.entries(own).flatMap(([old, value]) => {
      const key = newKeys.get(old) ?? old;
      const now = getOwn(after, key);
      return now === undefined ? [] : [[key, lastOwners.get(old) === own ? now : value]];
    });
    const added = Object.entries(index === 0 ? after as object : {})
      .filter(([key]) => !lastOwners.has(renamed.get(key) ?? key));
    // A comment at the top of a text would be taken for the file's, and left behind when its key goes.
    const top = index === 0 ? "" : "#\n\n";
    const hasMoved = (_: unknown, key: string): boolean =>
      lastOwners.get(key) === own && !!document.hasMoved?.(before, key);
    const part = { ...document, text: top + text, renamedKeys: () => renamed, hasMoved };
    return patchPairs(part, own, Object.fromEntries([...kept, ...added])).slice(top.length);
  }).join("");
}

const clipping = newClipping(COMMENT, (keys) => keys.length === 1);

/** A key that moves to another file takes only the comments of its own document along, and no separator. */
const cut: WritableFormat["cut"] = (document, keys, isCopy) => {
  const found = clipping.cut(document, keys, isCopy);
  const isSeparator = (line: string): boolean => SEPARATOR.test(line);
  const afterSeparator = (lines: readonly string[]): string[] => lines.slice(lines.findLastIndex(isSeparator) + 1);
  const headings = found?.above.some(isSeparator) ? [] : afterSeparator(found?.headings ?? []);
  return found && { ...found, headings, above: afterSeparator(found.above) };
};

function check(pairs: PlainObject, refuse: Refuse): void {
  const key = Object.keys(pairs).find((key) => typeof pairs[key] !== "string");
  if (key !== undefined) {
    throw refuse([key], `a properties file holds only strings, not ${describeType(pairs[key])}; write String(value)`);
  }
}

/** Reads and writes Java's `.properties` files. The value is an object of strings. */
export const propertiesFormat: WritableFormat = {
  ...reading,
  ...clipping,
  cut: cut!,
  takes: isRecord,
  check,
  write(pairs: Record<string, string>, like) {
    const isAscii = keepsToAscii(like?.text ?? "");
    return Object.entries(pairs).map(([key, value]) =>
      `${escape(key, true, isAscii)}=${escape(value, false, isAscii)}\n`
    ).join("");
  },
  patch,
};
