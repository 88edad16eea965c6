// Parses with smol-toml, which is ten times as fast as the parser that gives positions.
import { parse, TomlDate } from "smol-toml";
import type { ParseContext } from "../../types/format.ts";
import type { PlainObject } from "../../values/values.ts";

const TIME = String.raw`\d\d:\d\d(?::\d\d(?:\.\d+)?)?`;
const DATES = new RegExp(String.raw`\d{4}-\d\d-\d\d(?:[Tt ]${TIME}(?:[Zz]|[-+]\d\d:\d\d)?)?|${TIME}`, "g");
const INTEGERS = /(?<![\w.])[-+]?\d\w*/g;

/**
 * Maps each date's ISO form to its source text, which the parser does not keep. A date that is invalid, or is written
 * in two ways, maps to `undefined`.
 */
function spellingsOfDates(text: string): Map<string, string | undefined> {
  const spellings = new Map<string, string | undefined>();
  for (const written of new Set(text.match(DATES))) {
    const date = new TomlDate(written);
    if (!date.isValid()) continue;
    const usual = date.toISOString();
    // The parser takes 30 February for a day in March.
    spellings.set(
      usual,
      spellings.has(usual) || !written.startsWith(date.isTime() ? "" : usual.slice(0, 10)) ? undefined : written,
    );
  }
  return spellings;
}

function offsetOf(integer: bigint, text: string): number {
  const isIt = ([written]: RegExpMatchArray): boolean =>
    Math.abs(Number(written.replaceAll("_", ""))) === Math.abs(Number(integer));
  return [...text.matchAll(INTEGERS)].find(isIt)?.index ?? 0;
}

function parseWithIntegers(text: string, maxDepth: number): unknown {
  try {
    return parse(text, { maxDepth });
  } catch (error) {
    // Converting thousands of digits takes more than linear time.
    if (!String(error).includes("losslessly") || /(?<!\w)\d\w{1000}/.test(text)) throw error;
    return parse(text, { maxDepth, integersAsBigInt: "asNeeded" });
  }
}

/** Returns `undefined` if the slower parser is needed for an exact value. Invalid TOML throws smol-toml's error. */
export function quickValue(text: string, context: ParseContext): unknown {
  let dates: Map<string, string | undefined> | undefined;
  let mayOverflow: boolean | undefined;
  // The parser passes over a second BOM.
  let isSure = text[0] !== "\ufeff";

  function settle(value: unknown, depth: number): unknown {
    if (typeof value === "bigint") return context.largeInteger(value, () => offsetOf(value, text));
    if (value === Infinity || value === -Infinity) {
      isSure &&= !(mayOverflow ??= /\d[eE]|(?<![\d_])[\d_]{300}/.test(text));
    }
    if (typeof value !== "object") return value;
    if (value instanceof Date) return (dates ??= spellingsOfDates(text)).get(value.toISOString()) ?? (isSure = false);
    if (depth > context.maxDepth) context.checkDepth(depth);
    if (Array.isArray(value)) return value.map((item) => settle(item, depth + 1));
    // smol-toml's tables have no prototype.
    const table: PlainObject = Object.setPrototypeOf(value, Object.prototype);
    for (const key of Object.keys(table)) {
      const member = table[key];
      if (typeof member !== "string") table[key] = settle(member, depth + 1);
    }
    return table;
  }

  const value = settle(parseWithIntegers(text, context.maxDepth), 1);
  return isSure ? value : undefined;
}
