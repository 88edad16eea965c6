// Environment variables as a layer. A message names a variable, and never its text.
import { DirobjError, invalidArgument, ioError, throwAll } from "../errors/errors.ts";
import { jsonFormat } from "../formats/json/format.ts";
import { compareNatural } from "../layout/order.ts";
import { environment } from "../runtime/runtime.ts";
import type { EnvLayer, ValueLoaderOptions } from "../types/options.ts";
import { isMarked } from "../values/marks.ts";
import { getOwn, isContainer, isIndexKey, isPlainObject, toPointer } from "../values/values.ts";
import { isUnread } from "../walk/assemble.ts";
import type { Entry } from "../walk/entry.ts";
import { givenRoot } from "./mounts.ts";
import { parseDocument } from "./parse_document.ts";

const fold = (key: string): string => key.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** In camel case, unless its siblings have underscores and no such case. */
function spellNewKey(word: string, siblings: readonly string[]): string {
  const has = (pattern: RegExp): boolean => siblings.some((key) => pattern.test(key));
  const key = word.toLowerCase();
  return has(/[a-z\d]_[a-z\d]/) && !has(/[a-z][A-Z]/)
    ? key
    : key.replace(/(?<=[^_])_(.)/g, (_, letter) => letter.toUpperCase());
}

/** The keys that the words of a name stand for, and what is there. */
function resolve(name: string, words: readonly string[], under: readonly string[], root: unknown): [string[], unknown] {
  const keys = [...under];
  let value = under.reduce(getOwn, root);
  for (const word of isUnread(value) ? [] : words) {
    const refuse = (code: "CLASH" | "VALUE", reason: string): DirobjError =>
      new DirobjError(code, name, `${toPointer(keys) || "the value"} ${reason}`);
    if (!isContainer(value ?? {})) throw refuse("VALUE", "is neither an object nor an array, and has no keys to set");
    if (Array.isArray(value) && !(isIndexKey(word) && Number(word) <= value.length)) {
      throw refuse("VALUE", `is an array, whose items are set by the numbers 0 to ${value.length}`);
    }
    const siblings = Object.keys(value ?? {});
    const [key, other] = siblings.filter((key) => fold(key) === fold(word));
    if (other !== undefined) throw refuse("CLASH", `has two keys that fit, "${key}" and "${other}"; rename one`);
    keys.push(key ?? spellNewKey(word, siblings));
    value = getOwn(value, keys.at(-1)!);
    if (isUnread(value)) break;
  }
  return [keys, value];
}

/** What a text must be to replace a value, and its value if it is that. */
function readAs(
  old: unknown,
  text: string,
  { bigIntegers, limits }: ValueLoaderOptions,
): [kind: string, value: unknown] {
  const word = text.trim();
  const parse = (json: string): unknown => {
    try {
      return parseDocument(json, jsonFormat, {
        bigIntegers: bigIntegers ?? "error",
        limits,
        strict: true,
        onWarning() {},
      });
    } catch {
      return undefined;
    }
  };
  if (typeof old === "boolean") {
    return ["true or false", /^(?:true|false|1|0)$/i.test(word) ? /^[t1]/i.test(word) : undefined];
  }
  if (typeof old === "bigint") return ["a whole number", /^[-+]?\d+$/.test(word) ? BigInt(word) : undefined];
  if (typeof old === "number") {
    const [, sign, digits] = /^(?:\+|(-))?(?:0(?=\d))*(\.?\d.*)$/.exec(word) ?? [];
    return ["a number", digits && parse(`${sign ?? ""}${digits.replace(/^\./, "0.")}`)];
  }
  if (old instanceof Date) {
    return [
      "a date, such as 2031-03-09",
      /^\d{4}-/.test(word) && !Number.isNaN(Date.parse(word)) ? new Date(word) : undefined,
    ];
  }
  if (old instanceof URL) return ["a URL", URL.canParse(word) ? new URL(word) : undefined];
  if (old instanceof Uint8Array) return ["text", new TextEncoder().encode(text)];
  if (Array.isArray(old)) return ["a JSON array", word.startsWith("[") ? parse(word) : undefined];
  if (isPlainObject(old) && !isMarked(old)) return ["a JSON object", word.startsWith("{") ? parse(word) : undefined];
  return ["text", text];
}

function variablesOf({ env, variables }: EnvLayer): [name: string, text: string][] {
  if (typeof env !== "string") throw invalidArgument("env", 'what the names start with, such as "APP_"');
  try {
    return Object.entries(variables ?? environment())
      .flatMap(([name, text]): [string, string][] =>
        name.startsWith(env) && text !== undefined ? [[name, String(text)]] : []
      )
      // A container comes before its members, and an item before the next.
      .sort(([a], [b]) => compareNatural(a, b));
  } catch (error) {
    throw ioError(error, "read the environment", `${env}*`);
  }
}

/** Each variable as a root, with its keys. `below` gives the value so far, earlier variables included. */
export function* readVariables(
  layer: EnvLayer,
  under: readonly string[],
  below: () => unknown,
  options: ValueLoaderOptions,
): Generator<[Entry, string[]]> {
  const problems: DirobjError[] = [];
  const setters = new Map<string, string>();
  for (const [name, text] of variablesOf(layer)) {
    const words = name.slice(layer.env.length).replace(/^_+/, "").split("__");
    // With no prefix, the system's own variables come too.
    if (layer.env === "" && words.some((word) => fold(word) === "")) continue;
    try {
      if (words.some((word) => fold(word) === "")) throw new DirobjError("NAME", name, "has an empty key in its name");
      const [keys, old] = resolve(name, words, under, below());
      if (isUnread(old)) continue;
      const pointer = toPointer(keys);
      if (setters.has(pointer)) {
        throw new DirobjError("CLASH", name, `sets ${pointer}, as ${setters.get(pointer)} does`);
      }
      setters.set(pointer, name);
      const [kind, value] = readAs(old, text, options);
      if (value === undefined) throw new DirobjError("VALUE", name, `must be ${kind}, as the value at ${pointer} is`);
      yield [givenRoot(name, value), keys];
    } catch (error) {
      if (!(error instanceof DirobjError)) throw error;
      problems.push(error);
    }
  }
  throwAll(problems);
}
