// Positions in strict JSON. `JSON.parse` gives none that are the same in every
// runtime, and the main entry point must not load a parser library for them.
import type { DirobjError } from "../../errors/errors.ts";
import { scalarNode } from "../../syntax/tree.ts";
import type { ParseContext } from "../../types/format.ts";
import type { SyntaxNode } from "../../types/syntax.ts";

// deno-lint-ignore no-control-regex -- JSON allows none in a string
const PLAIN_CHARACTERS = /[^"\\\x00-\x1f]*/y;
const LITERAL = /(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)(?![\w.])/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const USE_JSONC = "which JSON does not allow; remove it, or make this a JSONC file (.jsonc)";
const ESCAPE_OR_JSONC = 'write a line end as \\n and a tab as \\t, or read the file as the format "jsonc"';

/** Skips to the next bracket outside a string. The repeats are bounded so that the match cannot overflow the stack. */
const TO_BRACKET = /(?:[^"[\]{}]+|"[^"\\]*(?:\\.[^"\\]*){0,500}"){0,500}/y;

/** With `isOutline`, the text is known to be valid, and containers in the root are given without their members. */
export function jsonPositions(text: string, context: ParseContext, isOutline = false): SyntaxNode {
  let offset = 0;

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = offset;
    const match = pattern.exec(text)?.[0];
    offset += match?.length ?? 0;
    return match;
  }

  function peek(): string | undefined {
    let code = text.charCodeAt(offset);
    while (code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d) code = text.charCodeAt(++offset);
    return text[offset];
  }

  function expected(what: string): DirobjError {
    const next = text.slice(offset, offset + 2);
    if (next === "") {
      return context.error(offset, `expected ${what}, but the text ${text.trim() ? "ends" : "is empty"}`);
    }
    if (/^\/[/*]|^#/.test(next)) return context.error(offset, `a comment, ${USE_JSONC}`);
    if (/^['‘’“”]/.test(next)) return context.error(offset, `expected ${what}; JSON has only straight double quotes`);
    if (/^(?:NaN|-?Infinity)/.test(text.slice(offset, offset + 9))) {
      return context.error(offset, "JSON has no NaN and no Infinity; write null, or use JSON5");
    }
    if (/^[\s\u200b]/.test(next)) {
      return context.error(offset, `expected ${what}, not a non-breaking or invisible space`);
    }
    return context.error(offset, `expected ${what}`);
  }

  /** Suggests JSONC, whose parser accepts the multi-line strings that Azure's ARM templates have. */
  function brokenString(start: number): DirobjError {
    const isClosed = /(?<!\\)(?:\\\\)*"\s*([,\]}]|$)?/.exec(text.slice(offset))?.[1] !== undefined;
    if (text[offset] === "\n" || offset >= text.length) {
      return context.error(start, `this string is not closed${isClosed ? ` on its line; ${ESCAPE_OR_JSONC}` : ""}`);
    }
    return context.error(offset, `a control character must be escaped${isClosed ? `; ${ESCAPE_OR_JSONC}` : ""}`);
  }

  function readString(): string {
    const start = offset;
    PLAIN_CHARACTERS.lastIndex = start + 1;
    PLAIN_CHARACTERS.test(text);
    offset = PLAIN_CHARACTERS.lastIndex;
    if (text[offset] === '"') return text.slice(start + 1, offset++);
    while (text[offset] !== '"') {
      if (offset >= text.length || text.charCodeAt(offset) < 0x20) throw brokenString(start);
      if (text[offset] !== "\\") offset++;
      else if (!take(ESCAPE)) throw context.error(offset, "an unknown escape; write a backslash twice");
    }
    return JSON.parse(text.slice(start, ++offset));
  }

  function readKey(): string {
    if (peek() !== '"') throw expected("a key in double quotes");
    const key = readString();
    if (peek() !== ":") throw expected("a colon");
    offset++;
    return key;
  }

  function readContainer(kind: "object" | "array", closer: string): SyntaxNode {
    const node: SyntaxNode = { kind, start: offset++, end: 0, members: [] };
    while (peek() !== closer) {
      if (node.members.length > 0) {
        if (peek() !== ",") throw expected(`a comma or "${closer}"`);
        const comma = offset++;
        if (peek() === closer) throw context.error(comma, `a trailing comma, ${USE_JSONC}`);
      }
      const start = offset;
      const key = kind === "object" ? readKey() : String(node.members.length);
      node.members.push({ key, start, node: readValue() });
    }
    node.end = ++offset;
    return node;
  }

  function passContainer(kind: "object" | "array"): SyntaxNode {
    const start = offset++;
    for (let depth = 1; depth > 0 && offset < text.length;) {
      TO_BRACKET.lastIndex = offset;
      TO_BRACKET.test(text);
      const next = text[offset = TO_BRACKET.lastIndex];
      if (next === '"') readString();
      else offset++;
      if (next === "{" || next === "[") depth++;
      else if (next === "}" || next === "]") depth--;
    }
    return { kind, start, end: offset, members: [] };
  }

  function readValue(isInner = true): SyntaxNode {
    const first = peek();
    const start = offset;
    if (isOutline && isInner && (first === "{" || first === "[")) {
      return passContainer(first === "{" ? "object" : "array");
    }
    if (first === "{") return readContainer("object", "}");
    if (first === "[") return readContainer("array", "]");
    if (first === '"') return scalarNode(readString(), start, offset);
    const literal = take(LITERAL);
    if (literal === undefined) throw expected("a JSON value");
    const value: unknown = JSON.parse(literal);
    return scalarNode(typeof value === "number" ? context.number(value, literal, start) : value, start, offset);
  }

  const root = readValue(false);
  if (peek() !== undefined) throw expected("nothing after the value (one value a line is JSON Lines, .jsonl)");
  return root;
}
