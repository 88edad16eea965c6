import { count } from "../../syntax/memory.ts";
import { treeToValue } from "../../syntax/tree.ts";
import type { Format, ParseContext } from "../../types/format.ts";
import type { PlainObject } from "../../values/values.ts";
import { jsonPositions } from "./positions.ts";

/** The number of keys written in a JSON text. It checks the depth too. */
function countWrittenKeys(text: string, context: ParseContext): number {
  const maxDepth = context.maxDepth;
  let keys = 0;
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 0x22) {
      while (++index < text.length) {
        const inner = text.charCodeAt(index);
        if (inner === 0x22) break;
        if (inner === 0x5c) index++;
      }
    } else if (code === 0x3a) keys++;
    else if (code === 0x5b || code === 0x7b) {
      if (++depth > maxDepth) context.checkDepth(depth);
    } else if (code === 0x5d || code === 0x7d) depth--;
  }
  return keys;
}

/** A quick upper bound on the number of keys. It counts each colon after a quote that may end a string. */
function countLikelyKeys(text: string): number {
  let keys = 0;
  for (let index = text.indexOf(":"); index >= 0; index = text.indexOf(":", index + 1)) {
    let at = index - 1;
    while (text.charCodeAt(at) <= 0x20) at--;
    if (text.charCodeAt(at) === 0x22 && (text.charCodeAt(at - 1) !== 0x5c || text[at - 2] === "\\")) keys++;
  }
  return keys;
}

/** The number of keys in a parsed value, or NaN if a number in it may have been rounded, or it is too deep. */
function countParsedKeys(value: unknown, levelsLeft: number): number {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER ? NaN : 0;
  if (typeof value !== "object" || value === null) return 0;
  if (levelsLeft < 1) return NaN;
  let keys = 0;
  if (Array.isArray(value)) { for (const item of value) keys += countParsedKeys(item, levelsLeft - 1); }
  else for (const key in value) keys += 1 + countParsedKeys((value as PlainObject)[key], levelsLeft - 1);
  return keys;
}

/** Up to this many containers need little memory, so the depth need not be checked before parsing. */
const FEW_CONTAINERS = 2 ** 19;

/** `JSON.parse`, but a text that it rejects, rounds or drops a key from is read again with positions. */
export function parseJson(text: string, context: ParseContext): unknown {
  const isVast = text.length > FEW_CONTAINERS && count(text, "[") + count(text, "{") > FEW_CONTAINERS;
  const written = isVast ? countWrittenKeys(text, context) : undefined;
  let value: unknown;
  let parsed = NaN;
  try {
    value = JSON.parse(text);
    parsed = countParsedKeys(value, context.maxDepth);
  } catch {
    // Each runtime words this error differently, and quotes the content.
  }
  const isWhole = parsed === (written ?? countLikelyKeys(text)) ||
    parsed === (written ?? countWrittenKeys(text, context));
  return isWhole ? value : treeToValue(jsonPositions(text, context), context);
}

/** Strict JSON whose `positions` lists only the root's direct members. */
export const jsonOutlineFormat: Format = {
  name: "JSON",
  extensions: [".json"],
  parse: parseJson,
  positions: (text, context) => jsonPositions(text, context, true),
};

/** JSON has no dates, so every string is quoted. */
export const jsonSpelling: NonNullable<Format["spelling"]> = { accepts: (_, value) => typeof value !== "string" };

/** Strict JSON. */
export const jsonFormat: Format = {
  name: "JSON",
  extensions: [".json"],
  parse: parseJson,
  positions: jsonPositions,
  spelling: {
    ...jsonSpelling,
    mayDiffer: (text) => /[\d-](?:\.\d*0|[eE][-+]?\d+)(?![\w."])|\d[\d.]{15}|0\.0{6}|"\d+"\s*:/.test(text),
  },
};
