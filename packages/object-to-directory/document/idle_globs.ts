// Tells the caller of a split which of their globs had no effect.
import {
  compileGlob,
  encodePathElement,
  nameSome,
  newWarning,
  printWarning,
  rootGlob,
} from "@dirobj/directory-to-object/internal";
import { holdsMatch } from "../values/search.ts";
import type { Division } from "./divide.ts";
import type { SplitOptions } from "./options.ts";
import type { Requests } from "./requests.ts";

function pathsOfCode({ path, parts }: Division): string[] {
  return parts.flatMap(({ code, inner, piece }) =>
    code ? `${path}/${encodePathElement(piece.key)}` : inner ? pathsOfCode(inner) : []
  );
}

/** Only globs in the options get a warning. A recorded glob or a preset's need not match in every export. */
export function warnOfIdleGlobs(
  name: string,
  document: unknown,
  { matched, extensions }: Requests,
  division: Division,
  { split = [], extract, volatile = [], preset, onWarning = printWarning }: SplitOptions,
): void {
  const warn = (option: string, glob: string, what: string): void =>
    onWarning(newWarning("NOT_FOUND", name, `the glob "${glob}" of "${option}" matches no ${what}`));
  for (const glob of [split].flat()) if (!matched.has(glob) && glob !== "/") warn("split", glob, "object or array");
  for (const glob of Object.keys(extract ?? {})) {
    if (!matched.has(glob)) warn("extract", glob, "string or list of lines");
  }
  for (const glob of [volatile].flat()) {
    if (!holdsMatch("", document, Infinity, compileGlob(rootGlob(glob)))) warn("volatile", glob, "value");
  }
  if (!extract && !preset) return;
  const extracted = new Set(pathsOfCode(division));
  const left = [...extensions.keys()].filter((path) => !extracted.has(path));
  const reason = `the code at ${nameSome(left)} has no file of its own, as its text could not be made again from one`;
  if (left.length > 0) onWarning(newWarning("UNSUPPORTED", name, reason));
}
