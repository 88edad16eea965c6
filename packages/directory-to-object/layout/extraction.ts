import { matchSome, rootGlob } from "../paths/globs.ts";
import { splitPath } from "../paths/locations.ts";
import type { Manifest } from "./manifest.ts";
import { stripLastExtension } from "./names.ts";

/** A rule of `extract` is a glob, with an optional condition on a sibling key: `/cells/x/source if type=code`. */
export function parseExtractRule(
  rule: string,
): { glob: string; condition: { key: string; value: string } | undefined } {
  const [, glob, key, value] = /^(.+) if ([^\s=/]+)=([^/]*)$/s.exec(rule) ?? [];
  return glob ? { glob, condition: { key: key!, value: value! } } : { glob: rule, condition: undefined };
}

/** Tests a file by its path in the split, such as `/nodes/main/func.js`, and by the directory that it is in. */
export type ExtractionTest = (
  path: string,
  directory: { readonly manifest?: Manifest | undefined; readonly names?: ReadonlySet<string> },
) => boolean;

/**
 * A split that extracts strings to `.js` files has the rule `*.js`, but `eslint.config.js` must not become a part. The
 * test accepts a file whose path matches an `extract` glob, or that is the only entry for a name in `.dirobj`. Returns
 * `undefined` if `rule` does not come from `extract`.
 */
export function compileExtraction(
  rule: string,
  document: { readonly format: string; readonly extract?: Readonly<Record<string, string>> | undefined } | undefined,
): ExtractionTest | undefined {
  const globs = Object.entries(document?.extract ?? {}).filter(([, extension]) => rule === `*${extension}`);
  if (globs.length === 0) return undefined;
  const matches = matchSome(globs.map(([glob]) => rootGlob(parseExtractRule(glob).glob)));
  return (path, { manifest, names }) => {
    const bare = stripLastExtension(path);
    const [, stem] = splitPath(bare);
    const hasOtherEntry = names?.has(stem) || names?.has(`${stem}.${document!.format}`);
    return (manifest?.lines.has(stem) && !hasOtherEntry) || matches(bare);
  };
}
