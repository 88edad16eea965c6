// `.dirobj.json`. It arrives with a tree and is not trusted, so it holds only names and globs.
import { invalidArgument } from "../errors/errors.ts";
import { jsonFormat } from "../formats/json/format.ts";
import { SETTINGS_NAME } from "../layout/names.ts";
import { FileContext, quietHost } from "../syntax/context.ts";
import { parseText } from "../syntax/parse.ts";
import { findNode } from "../syntax/tree.ts";
import { resolveEncoding } from "../text/encoding.ts";
import { stripBom, toLineFeeds } from "../text/text.ts";
import { getOwn, isPlainObject } from "../values/values.ts";
import { FORMAT_NAMES } from "./format_names.ts";

/** How to read a tree. A glob with no slash matches at any depth, and any other from the root. */
export interface Settings {
  /** Maps globs to format names. If several globs match a file, the last wins. */
  readonly formats?: Readonly<Record<string, string>> | undefined;
  /** Globs of entries to skip. */
  readonly ignore?: readonly string[] | undefined;
  /** Globs of files whose keys keep their extensions. */
  readonly keepExtension?: readonly string[] | undefined;
  /** The encoding of files that have no BOM and are not UTF-8. */
  readonly encoding?: string | undefined;
  /** The version of YAML documents that have no `%YAML` line. */
  readonly yamlVersion?: "1.1" | "1.2" | undefined;
  /** The key of the text after a Markdown file's front matter. */
  readonly bodyKey?: string | undefined;
  /**
   * The field that identifies the records of an array. Give one field for all arrays, or map globs of arrays to fields.
   */
  readonly identity?: string | Readonly<Record<string, string>> | undefined;
  /** Globs of the values that change on every export, such as `/version`. */
  readonly volatile?: readonly string[] | undefined;
  /** Says that the tree is a split document, and by which rules. */
  readonly document?: DocumentRules | undefined;
}

/** How a document is split. Its globs are over the paths of values, as in `/paths/*`. */
export interface DocumentRules {
  /** The extension of the parts, without its dot. */
  readonly format: string;
  /** The path of the document that a sync keeps in step with the parts, relative to the split's directory. */
  readonly file?: string | undefined;
  /** How many levels of the document become directories. */
  readonly depth?: number | undefined;
  /** Globs of the objects and arrays that become directories. */
  readonly split?: readonly string[] | undefined;
  /** Globs of the strings and lists of lines that get their own files, each mapped to the file's extension. */
  readonly extract?: Readonly<Record<string, string>> | undefined;
}

/** The keys down to what is wrong, and what it must be. */
type Fault = readonly [keys: string[], expected: string];
type Check = (value: unknown) => Fault | undefined;

const must = (isRight: (value: unknown) => unknown, expected: string): Check => (value) =>
  isRight(value) ? undefined : [[], expected];
const isText = (value: unknown): value is string => typeof value === "string" && value !== "";

/** Groups, ranges and many stars could keep the matcher busy for years. */
function isModestGlob(glob: unknown): boolean {
  const live = isText(glob) ? glob.replace(/\\./g, "") : undefined;
  return live !== undefined && live.length < 4096 && !/[(]|^!|\{[^}]*\.\./.test(live) &&
    (live.match(/\*\*/g) ?? []).length <= 3 && (live.match(/\{/g) ?? []).length <= 4 &&
    live.split("/").every((part) => (part.match(/\*+/g) ?? []).length <= 3);
}

const glob = must(isModestGlob, "a glob with no groups, no leading ! and at most three stars in a name");

function eachOf(kind: "list" | "object", checkValue: Check): Check {
  return (container) => {
    if (kind === "list" ? !Array.isArray(container) : !isPlainObject(container)) {
      return [[], kind === "list" ? "a list of globs" : "an object with globs for keys"];
    }
    for (const [key, value] of Object.entries(container as object)) {
      const fault = (kind === "object" ? glob(key) : undefined) ?? checkValue(value);
      if (fault) return [[key], fault[1]];
    }
    return undefined;
  };
}

function isEncoding(label: unknown): boolean {
  try {
    return isText(label) && resolveEncoding(label) !== "";
  } catch {
    return false;
  }
}

const field = must(isText, "the name of a field");

function entries(checks: Record<string, Check>, what: string): Check {
  return (object) => {
    if (!isPlainObject(object)) return [[], "an object"];
    for (const [key, value] of Object.entries(object)) {
      const check = getOwn(checks, key) as Check | undefined;
      if (!check) {
        return [
          [key],
          `one of the ${what} ${Object.keys(checks).filter((name) => name !== "$schema").join(", ")}`,
        ];
      }
      const fault = value === undefined ? undefined : check(value);
      if (fault) return [[key, ...fault[0]], fault[1]];
    }
    return undefined;
  };
}

const format = must((name) => isText(name) && /^[\w-]{1,20}$/.test(name), 'an extension with no dot, such as "yaml"');
const RULES: Record<keyof DocumentRules, Check> = {
  format,
  file: must((path) => isText(path) && /^(?![/\\]|\w:)[^\0]+$/.test(path), "a path from this directory"),
  depth: must((depth) => Number.isInteger(depth) && depth as number >= 0, "a whole number"),
  split: eachOf("list", glob),
  extract: eachOf("object", must((ending) => /^\.\w{1,20}$/.test(ending as string), 'an extension, such as ".js"')),
};

const CHECKS: Record<keyof Settings | "$schema", Check> = {
  $schema: must(isText, "a URL"),
  formats: eachOf("object", must((name) => FORMAT_NAMES.includes(name as string), `one of ${FORMAT_NAMES.join(", ")}`)),
  ignore: eachOf("list", glob),
  keepExtension: eachOf("list", glob),
  encoding: must(isEncoding, 'a label that TextDecoder knows, such as "windows-1252"'),
  yamlVersion: must((version) => version === "1.1" || version === "1.2", '"1.1" or "1.2", in quotes'),
  bodyKey: must(isText, "a key"),
  identity: (value) => typeof value === "string" ? field(value) : eachOf("object", field)(value),
  volatile: eachOf("list", glob),
  document: (rules) => entries(RULES, "rules")(rules) ?? format(getOwn(rules, "format")),
};

const findFault = entries(CHECKS, "settings");

export function checkSettings(settings: Settings): Settings {
  const fault = findFault(settings);
  if (fault) throw invalidArgument(fault[0].join(": ") || "settings", fault[1]);
  return settings;
}

/**
 * Parses the text of a `.dirobj.json`. An invalid or unknown setting is an error with a line and a column.
 *
 * @example
 * ```ts
 * import { parseSettings } from "@dirobj/directory-to-object/formats";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseSettings('{"ignore": ["drafts"]}'), { ignore: ["drafts"] });
 * ```
 */
export function parseSettings(source: string, path: string = SETTINGS_NAME): Settings {
  const text = toLineFeeds(stripBom(source));
  const host = { ...quietHost(), options: { strict: true } };
  const settings = parseText(jsonFormat, text, path, host);
  const fault = findFault(settings);
  if (!fault) return settings as Settings;
  const context = new FileContext(path, text, host);
  const [keys, expected] = fault;
  const parent = findNode(jsonFormat.positions!(text, context)!, keys.slice(0, -1));
  const { start } = parent.members.find(({ key }) => key === keys.at(-1)) ?? parent;
  throw context.error(start, `this must be ${expected}`, "SETTINGS");
}
