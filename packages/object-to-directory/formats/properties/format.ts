import type { EditedDocument, Refuse, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import type { PlainObject } from "@dirobj/directory-to-object/internal";
import { propertiesFormat as reading } from "@dirobj/directory-to-object/properties";
import { newRecordClipping, spliceRecords } from "../../syntax/records.ts";
import { describeType, isRecord } from "../../values/normalize.ts";

const NAMED: Record<string, string> = { "\t": "t", "\n": "n", "\r": "r", "\f": "f" };

/** Java reads Latin-1 unless it is told otherwise, so only a file that has other letters already gets more. */
const keepsToAscii = (like: string): boolean => /\\u[\da-f]{4}/i.test(like) || !/[^\0-\x7f]/.test(like);

function escape(text: string, isKey: boolean, isAscii: boolean): string {
  return text.replace(isKey ? /[\\ =:]|^[#!]/g : /\\|^[ =:]/g, "\\$&").replace(
    isAscii ? /[^ -~]/g : /[\p{Cc}\p{Cs}]/gu,
    (unit) => `\\${NAMED[unit] ?? `u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`}`,
  );
}

function patch(document: EditedDocument, before: unknown, after: unknown): string {
  const last = document.positions(document.text)!.members.at(-1);
  // A backslash at the very end would join a new line to the last one.
  const isOpen = /(?<!\\)(?:\\\\)*\\\n?$/.test(document.text.slice(last?.start, last?.node.end ?? 0));
  const text = isOpen ? document.text.replace(/\\(\n?)$/, "$1") : document.text;
  const sample = last && text.slice(last.afterIndicator, last.node.start);
  const usual = /^ *[=:] *$/.test(sample ?? "") ? sample! : "=";
  const isAscii = keepsToAscii(text);
  return spliceRecords({ ...document, text }, before, after, ({ key, value, old, before }) => {
    const name = old?.key === key ? text.slice(old.start, old.afterIndicator) : escape(key, true, isAscii);
    const separator = (old && text.slice(old.afterIndicator, old.node.start)) || usual;
    const written = old && value === before
      ? text.slice(old.node.start, old.node.end)
      : escape(value as string, false, isAscii);
    return name + (name === "" ? "=" : separator) + written;
  });
}

function check(pairs: PlainObject, refuse: Refuse): void {
  const key = Object.keys(pairs).find((key) => typeof pairs[key] !== "string");
  if (key !== undefined) throw refuse([key], `a properties file holds only strings, not ${describeType(pairs[key])}`);
}

/** Java's `.properties`, which hold an object of strings. */
export const propertiesFormat: WritableFormat = {
  ...reading,
  ...newRecordClipping(),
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
