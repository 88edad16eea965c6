import { iniFormat as reading } from "@dirobj/directory-to-object/ini";
import type { Refuse, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { isPlainObject, type PlainObject } from "@dirobj/directory-to-object/internal";
import { describeType, isRecord } from "../../values/normalize.ts";
import { needsQuotes, patchIni, writePair, writeSection } from "./patch.ts";

/** INI has no escapes. */
function checkPair(keys: string[], value: unknown, refuse: Refuse): void {
  if (typeof value !== "string") throw refuse(keys, `INI holds only strings, not ${describeType(value)}`);
  if (/^$|^[\s#;]|^\[(?!.*\].)|\s$|[=\n\r]|:(?:\s|$)/.test(keys.at(-1)!)) {
    throw refuse(keys, "an INI key has no =, no line end and no space at its ends, and starts with no #, ; or [");
  }
  if (needsQuotes(value) && value.includes('"') && value.includes("'")) {
    throw refuse(keys, "INI has no way to quote this string");
  }
  if (value.includes("\r") || (value.includes("\n") && /^[^\S\n]|[^\S\n]$|\n[#;]|\n(?![^])/m.test(value))) {
    throw refuse(
      keys,
      "INI cannot hold spaces at the ends of a line, a last line end, or a later line that starts with # or ;",
    );
  }
}

function check(root: PlainObject, refuse: Refuse): void {
  for (const [name, member] of Object.entries(root)) {
    if (!isPlainObject(member)) checkPair([name], member, refuse);
    else if (/^$|[\]\n\r]/.test(name)) throw refuse([name], "an INI section has a name, with no ] and no line end");
    else for (const [key, value] of Object.entries(member)) checkPair([name, key], value, refuse);
  }
}

/** INI, which holds strings, and then sections of strings. */
export const iniFormat: WritableFormat = {
  ...reading,
  takes: isRecord,
  check,
  write(root: PlainObject) {
    const members = Object.entries(root);
    const pairs = members.map(([key, value]) => typeof value === "string" ? `${writePair(key, value)}\n` : "").join("");
    const sections = members.map(([name, value]) => isPlainObject(value) ? writeSection(name, value) : "");
    return [pairs, ...sections].filter(Boolean).join("\n");
  },
  patch: patchIni,
};
