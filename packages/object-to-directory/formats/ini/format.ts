import { type IniOptions, newIniFormat as newReading } from "@dirobj/directory-to-object/ini";
import type { Refuse, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { type IniNode, isPlainObject, openDocument, type PlainObject } from "@dirobj/directory-to-object/internal";
import { describeType, isRecord } from "../../values/normalize.ts";
import { iniClipping } from "./clipping.ts";
import { patchIni } from "./patch.ts";
import { isSection, markLists, needsQuotes, writePairs, writeSections } from "./write.ts";

const SECTION_NAME = /^[^\]\n\r]+$/;

/** What a file can hold beyond plain strings. */
interface Room {
  readonly lists: boolean;
  /** Only git's config files have escape sequences. */
  readonly mayEscape: boolean;
}

function checkPair(keys: string[], key: string, value: unknown, { mayEscape }: Room, refuse: Refuse): void {
  if (typeof value !== "string") {
    throw refuse(keys, `INI holds only strings, not ${describeType(value)}; write String(value)`);
  }
  if (/^$|^[\s#;]|^\[(?!.*\].)|\s$|[=\n\r]|:(?:\s|$)/.test(key)) {
    throw refuse(keys, "an INI key has no =, no line end and no space at its ends, and starts with no #, ; or [");
  }
  if (mayEscape) return;
  if (needsQuotes(value) && value.includes('"') && value.includes("'")) {
    throw refuse(keys, "INI has no way to quote this string; store it as JSON");
  }
  if (value.includes("\r") || (value.includes("\n") && /^[^\S\n]|[^\S\n]$|\n[#;]|\n(?![^])/m.test(value))) {
    throw refuse(
      keys,
      "INI cannot hold spaces at the ends of a line, a last line end, or a later line that starts with # or ;",
    );
  }
}

/** `above` is the keys down to `container`. It is empty for the root, and only the root may have sections. */
function checkMembers(container: PlainObject, above: string[], room: Room, refuse: Refuse): void {
  for (const [key, member] of Object.entries(container)) {
    const keys = [...above, key];
    const isList = Array.isArray(member);
    if (isList && !room.lists) {
      throw refuse(keys, 'INI holds only strings, not an array; to repeat a key, read it as the format "ini-lists"');
    }
    if (isList && member.length === 0) throw refuse(keys, "INI cannot hold an empty list; remove its key");
    for (const [index, item] of (isList ? member : [member]).entries()) {
      const place = isList ? [...keys, String(index)] : keys;
      if (above.length > 0 || !isSection(member)) checkPair(place, key, item, room, refuse);
      else if (!isPlainObject(item)) throw refuse(place, `a list of sections cannot hold ${describeType(item)}`);
      else if (!SECTION_NAME.test(key)) throw refuse(keys, "an INI section has a name, with no ] and no line end");
      else checkMembers(item, place, room, refuse);
    }
  }
}

/**
 * Makes a format that reads and writes INI. The value is an object of strings and of sections, which are objects of
 * strings. With `lists`, an array is written as a repeated key or section.
 */
export function newIniFormat({ lists = false }: IniOptions = {}): WritableFormat {
  const reading = newReading({ lists });
  return {
    ...reading,
    ...iniClipping,
    takes: isRecord,
    check(root: PlainObject, refuse) {
      const names = Object.keys(root).filter((name) => isSection(root[name]) && SECTION_NAME.test(name));
      const headers = names.map((name) => `[${name}]\n`).join("");
      const { git } = openDocument(reading, headers).positions(headers) as IniNode;
      checkMembers(root, [], { lists, mayEscape: git !== "no" }, refuse);
    },
    write(root: PlainObject) {
      const members = Object.entries(root);
      const pairs = writePairs(members.filter(([, value]) => !isSection(value)), {});
      const sections = members.map(([name, value]) => isSection(value) ? writeSections(name, value, {}) : "");
      const text = [pairs, ...sections].filter(Boolean).join("\n");
      return lists ? markLists(openDocument(reading, text), text, root) : text;
    },
    patch: (document, before, after) => patchIni(document, before, after, lists),
  };
}

/** Reads and writes INI. The value is an object of strings and of sections, which are objects of strings. */
export const iniFormat: WritableFormat = newIniFormat();
