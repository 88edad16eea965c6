// Describes the files that a load has skipped.
import type { Progress } from "@dirobj/directory-to-object";
import { formatOfFile } from "@dirobj/directory-to-object/formats";
import { readdirSync } from "node:fs";
import { basename, extname } from "node:path";
import { kindAt } from "./sources.ts";
import { onProgress } from "./terminal.ts";

const MOST_NAMED = 5;

export function someOf(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** A line for each extension. */
export function describeSkipped(paths: Iterable<string>): string[] {
  const groups = new Map<string, string[]>();
  for (const path of paths) groups.get(extname(path))?.push(path) ?? groups.set(extname(path), [path]);
  return [...groups].sort(([, a], [, b]) => b.length - a.length).map(([extension, group]) =>
    group.length === 1
      ? `skipped ${group[0]}: no format has this extension`
      : `${group.length} ${extension === "" ? "files with no extension" : `${extension} files`} skipped`
  );
}

/**
 * A message about the skipped files that are in a known format, other than a README or the like. `undefined` if none.
 */
export function describeUnread(skipped: readonly string[]): string | undefined {
  const data = skipped.filter((path) =>
    formatOfFile(path) && !/^(?:readme|changelog|contributing|licen[cs]e)\b/i.test(basename(path))
  );
  const what = data.length === 1 ? "this file was" : `${data.length} data files, such as this one, were`;
  return data[0] && `${data[0]}: ${what} skipped`;
}

export const SKIPPED_HINT = '"dirobj init" finds a format for those that hold data, and --as names one';

/** Collects the files that a load reads and skips. */
export class Tally {
  readonly skipped: Set<string> = new Set();
  readonly loaded: Set<string> = new Set();

  readonly onSkip = (path: string): void => void this.skipped.add(path);
  readonly onProgress = (progress: Progress): void => {
    this.loaded.add(progress.path);
    onProgress?.(progress);
  };

  /** Explains why nothing was loaded. `undefined` if a file was loaded, or if there was nothing to load. */
  readonly whyEmpty = (directories: readonly string[]): string | undefined => {
    if (this.loaded.size > 0) return undefined;
    const hidden = directories.flatMap((directory) => kindAt(directory) === "directory" ? readdirSync(directory) : [])
      .filter((name) => /^\.(?!git|dirobj|keep$|DS_Store$)/.test(name));
    const causes = [
      ...this.skipped.size > 0 ? [`no format takes ${someOf([...this.skipped])} (${SKIPPED_HINT})`] : [],
      ...hidden.length > 0
        ? [`hidden names such as ${someOf(hidden)} load only by a rule, as in --as ".env*=dotenv"`]
        : [],
    ];
    return causes.length > 0 ? `nothing was loaded: ${causes.join("; ")}` : undefined;
  };
}
