import type { WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { isBeyondJson, Normalizer } from "../../values/normalize.ts";

/** JSON text, with the digits of bigints and the sign of -0. `nonFinite` allows JSON5's NaN and Infinity. */
export function stringifyJson(
  value: unknown,
  origin: { readonly path: string },
  indent: string,
  nonFinite = false,
): string {
  const normalizer = new Normalizer(origin, { format: "JSON", nonFinite });
  const plain = normalizer.normalize(value);
  if (!normalizer.sawExactNumber) return JSON.stringify(plain, undefined, indent);
  const marker = `${Math.random().toString(36)}${Math.random().toString(36)}:`.replaceAll(".", "");
  // Reads `this[key]`, because `member` has already been through `BigInt.prototype.toJSON` if a program defines that.
  function mark(this: Record<string, unknown>, key: string, member: unknown): unknown {
    if (Object.is(member, -0)) return `${marker}-0`;
    return isBeyondJson(this[key]) ? `${marker}${this[key]}` : member;
  }
  return JSON.stringify(plain, mark, indent).replace(new RegExp(`"${marker}(-?\\w+)"`, "g"), "$1");
}

/** For plain data, in any dialect: NaN and the infinities are spelled as in JSON5. */
export function writeJson(value: unknown, indent: string): string {
  return stringifyJson(value, { path: "" }, indent, true);
}

export const writeJsonFile: WritableFormat["write"] = (value, _like, { indent = 2 } = {}) =>
  `${writeJson(value, indent === "\t" ? indent : " ".repeat(indent))}\n`;
