import picomatch from "picomatch";
import { invalidArgument } from "../errors/errors.ts";
import { withoutBacktracking } from "./without_backtracking.ts";

/** Tests a path that starts with `/`. */
export type PathTest = (path: string) => boolean;

// picomatch's stars never match an empty name, `.`, `..` or a line break, but keys may have any of these.
const UNMATCHABLE = /(?<=\/)\.{0,2}(?=\/|$)|[\n\r\u2028\u2029]/g;

/** Whether the glob could backtrack badly. Each star and each alternative multiplies the number of ways to match. */
function hasManyWays(glob: string): boolean {
  return (glob.match(/\*+|\+/g)?.length ?? 0) > 3 || (glob.match(/[,|]/g)?.length ?? 0) > 12 ||
    /[*+]\(|\)[*+]/.test(glob);
}

export function compileGlob(glob: string): PathTest {
  if (typeof glob !== "string" || glob === "") throw invalidArgument("glob", "a non-empty string");
  const usual = picomatch(glob, { dot: true, windows: false });
  const pattern = hasManyWays(glob) ? withoutBacktracking(usual("", true).regex) : undefined;
  const test: PathTest = pattern ? (path) => path === glob || (path !== "" && pattern.test(path)) : usual;
  return (path) => {
    if (test(path)) return true;
    const matchable = path.replace(UNMATCHABLE, "\ufffd");
    return matchable !== path && test(matchable);
  };
}

/** Adds the leading slash, which a glob over a value's paths may omit. */
export function rootGlob(glob: string): string {
  return /^(?:\/|\*\*)/.test(glob) ? glob : `/${glob}`;
}

/** Returns a warning if one of the globs can never match because it has no leading slash. */
export function describeUnrooted(globs: readonly string[]): string | undefined {
  const glob = globs.find((each) => !/^(?:\*\*|[/{(![\\]|[@+?*]\()/.test(each))?.replace(/^\.\//, "");
  if (glob === undefined) return undefined;
  return `the glob "${glob}" matches nothing, as every path starts with a slash; write "/${glob}" or "**/${glob}"`;
}

/**
 * Escapes a path in a tree, giving a glob that matches only that path.
 *
 * @example
 * ```ts
 * import { globOf } from "@dirobj/directory-to-object/utility";
 * import assert from "node:assert/strict";
 *
 * assert.equal(globOf("pages/[id].json"), "/pages/\\[id\\].json");
 * ```
 */
export function globOf(path: string): string {
  return `/${path.replace(/[\\*?[\]{}()!+@|]/g, "\\$&")}`;
}

export function matchSome(globs: Iterable<string>): PathTest {
  const tests = Array.from(globs, compileGlob);
  return (path) => tests.some((test) => test(path));
}

export function matchEvery(globs: Iterable<string>): PathTest {
  const tests = Array.from(globs, compileGlob);
  return (path) => tests.every((test) => test(path));
}

/** As in `.gitignore`, a glob with no slash matches at any depth, and any other from the root. */
export function compileIgnore(globs: string | readonly string[] | undefined): PathTest | undefined {
  if (globs === undefined || globs.length === 0) return undefined;
  const rooted = [globs].flat().map((glob) => {
    const bare = glob.replace(/^\.(?=\/)|\/$/g, "");
    return /^(?:\/|\*\*\/)/.test(bare) ? bare : bare.includes("/") ? `/${bare}` : `**/${bare}`;
  });
  // Settings may name thousands of single files.
  const isLiteral = (glob: string): boolean => /^(?:\/[\w -][\w. -]*)+$/.test(glob);
  const [literals, matches] = [new Set(rooted.filter(isLiteral)), matchSome(rooted.filter((glob) => !isLiteral(glob)))];
  return (path) => literals.has(path) || matches(path);
}
