import { treeToValue } from "../../syntax/tree.ts";
import type { Format, ParseContext } from "../../types/format.ts";
import type { PlainObject } from "../../values/values.ts";
import { jsonPositions } from "./positions.ts";

/** The number of keys written in a JSON text. It checks the depth before `JSON.parse` spends memory on it. */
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

function countColons(text: string): number {
  let count = 0;
  for (let index = text.indexOf(":"); index >= 0; index = text.indexOf(":", index + 1)) count++;
  return count;
}

/** The number of keys in a parsed value, or NaN if a number in it may have been rounded. */
function countParsedKeys(value: unknown): number {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER ? NaN : 0;
  if (typeof value !== "object" || value === null) return 0;
  let keys = 0;
  if (Array.isArray(value)) { for (const item of value) keys += countParsedKeys(item); }
  else for (const key in value) keys += 1 + countParsedKeys((value as PlainObject)[key]);
  return keys;
}

/** `JSON.parse`, but a text that it rejects, rounds or drops a key from is read again with positions. */
export function parseJson(text: string, context: ParseContext): unknown {
  const mayBeTooDeep = text.length > 2 * context.maxDepth;
  const written = mayBeTooDeep ? countWrittenKeys(text, context) : undefined;
  try {
    const value: unknown = JSON.parse(text);
    const parsed = countParsedKeys(value);
    // Colons are quicker to count, and there is one for each key if no string holds any.
    if (parsed === (written ?? countColons(text)) || parsed === (written ?? countWrittenKeys(text, context))) {
      return value;
    }
  } catch {
    // Each runtime words this error differently, and quotes the content.
  }
  return treeToValue(jsonPositions(text, context), context);
}

/** Strict JSON. */
export const jsonFormat: Format = { name: "JSON", extensions: [".json"], parse: parseJson, positions: jsonPositions };
