// Environment variables as a layer. A message names a variable, and never its text.
import { DirobjError, invalidArgument, ioError, newWarning, printWarning, throwAll } from "../errors/errors.ts";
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
import { fold, likelyWords } from "./variable_names.ts";

const variableRoots = new WeakSet<Entry>();

export function isVariable(root: Entry): boolean {
  return variableRoots.has(root);
}

/** Uses camel case, unless the sibling keys use snake case and none uses camel case. */
function spellNewKey(word: string, siblings: readonly string[]): string {
  const has = (pattern: RegExp): boolean => siblings.some((key) => pattern.test(key));
  const key = word.toLowerCase();
  return has(/[a-z\d]_[a-z\d]/) && !has(/[a-z][A-Z]/)
    ? key
    : key.replace(/(?<=[^_])_(.)/g, (_, letter) => letter.toUpperCase());
}

/** The keys that the words of a name stand for, and the current value at those keys. */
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

/** Converts `text` to the type of `old`. Returns that type's description, and the value or `undefined` on failure. */
function readAs(
  old: unknown,
  text: string,
  options: ValueLoaderOptions,
  listSeparator?: string,
): [kind: string, value: unknown] {
  const { bigIntegers, limits } = options;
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
  if (Array.isArray(old)) {
    const json = word.startsWith("[") ? parse(word) : undefined;
    // `[::1]:80` is an item, but `["a",` is broken JSON.
    if (json || !listSeparator || /^\[\s*["[{]/.test(word)) return ["a JSON array", json];
    const texts = word.split(listSeparator).map((item) => item.trim()).filter(Boolean);
    const items = texts.map((item, index) => readAs(old[index] ?? old.at(-1), item, options));
    const unfit = items.find(([, value]) => value === undefined);
    return unfit
      ? [`a list in which each item is ${unfit[0]}`, undefined]
      : ["a list", items.map(([, value]) => value)];
  }
  if (isPlainObject(old) && !isMarked(old)) return ["a JSON object", word.startsWith("{") ? parse(word) : undefined];
  return ["text", text];
}

/** A hint that names the layer option under which the text would be accepted. */
function hintFor(old: unknown, text: string, { listSeparator }: EnvLayer): string {
  if (text === "") return '; to pass over empty variables, set "emptyIsUnset"';
  const isList = Array.isArray(old) && !listSeparator && !text.trim().startsWith("[");
  return isList ? '; for items with commas between them, set "listSeparator" to ","' : "";
}

function variablesOf({ env, variables, emptyIsUnset, listSeparator }: EnvLayer): [name: string, text: string][] {
  if (typeof env !== "string") throw invalidArgument("env", 'what the names start with, such as "APP_"');
  if (listSeparator !== undefined && (typeof listSeparator !== "string" || listSeparator === "")) {
    throw invalidArgument("listSeparator", 'the text between the items, such as ","');
  }
  // The prefix is a whole word, so that `APP` does not take `APPDATA`.
  const prefix = env.replace(/[\p{L}\p{N}]$/u, "$&_");
  try {
    return Object.entries(variables ?? environment())
      .flatMap(([name, text]): [string, string][] =>
        name.startsWith(prefix) && text !== undefined && !(emptyIsUnset && text === "") ? [[name, String(text)]] : []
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
  const base = under.reduce(getOwn, below());
  for (const [name, text] of variablesOf(layer)) {
    const path = name.slice(layer.env.length).replace(/^_+/, "");
    const words = path.split("__");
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
      const [kind, value] = readAs(old, text, options, layer.listSeparator);
      if (value === undefined) {
        throw new DirobjError(
          "VALUE",
          name,
          `must be ${kind}, as the value at ${pointer} is${hintFor(old, text, layer)}`,
        );
      }
      const meant = old === undefined && layer.env !== "" ? likelyWords(words, base) : undefined;
      if (meant) {
        const reason = `makes the new key ${pointer}; did you mean ${name.slice(0, -path.length)}${meant.join("__")}?`;
        (options.onWarning ?? printWarning)(newWarning("AMBIGUOUS", name, reason));
      }
      const root = givenRoot(name, value);
      variableRoots.add(root);
      yield [root, keys];
    } catch (error) {
      if (!(error instanceof DirobjError)) throw error;
      problems.push(error);
    }
  }
  throwAll(problems);
}
