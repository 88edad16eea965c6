import picomatch from "picomatch";
import { invalidArgument } from "../errors/errors.ts";

/** Tests a path that starts with `/`. */
export type PathTest = (path: string) => boolean;

// picomatch's stars never match these, but a key may be or hold any of them.
const UNMATCHABLE = /(?<=\/)\.{0,2}(?=\/|$)|[\n\r\u2028\u2029]/g;

export function compileGlob(glob: string): PathTest {
  if (typeof glob !== "string" || glob === "") throw invalidArgument("glob", "a non-empty string");
  const test: PathTest = picomatch(glob, { dot: true, windows: false });
  return (path) => test(path) || test(path.replace(UNMATCHABLE, "\ufffd"));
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
