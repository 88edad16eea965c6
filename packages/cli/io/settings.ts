// Looks for `.dirobj.json` at and above a path.
import { parseSettings, type Settings } from "@dirobj/directory-to-object/formats";
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { kindAt } from "./sources.ts";

export const SETTINGS = ".dirobj.json";

/** The path and each directory above it, nearest first. For a relative path, the last is `.`. */
export const upFrom = (path: string): string[] => dirname(path) === path ? [path] : [path, ...upFrom(dirname(path))];

/** Whether this text is the `.dirobj.json` of a split. The text is not parsed, as it may have conflict markers. */
export const isOfSplit = (settingsText: string): boolean => /"document"\s*:/.test(settingsText);

/** Whether `path` is a split, or is inside one. */
export function isInSplit(path: string): boolean {
  return upFrom(path).map((directory) => join(directory, SETTINGS))
    .some((file) => kindAt(file) === "file" && isOfSplit(readFileSync(file, "utf8")));
}

export function hasSettingsAbove(path: string): boolean {
  return upFrom(resolve(path)).slice(1).some((directory) => existsSync(join(directory, SETTINGS)));
}

/** `undefined` if the directory has no `.dirobj.json`, or if that does not parse, as during a git conflict. */
export function settingsIn(directory: string): Settings | undefined {
  try {
    return parseSettings(readFileSync(join(directory, SETTINGS), "utf8"));
  } catch {
    return undefined;
  }
}

/** The nearest settings at or above `path`, inside its repository, and `path` relative to their directory. */
export function settingsFor(path: string): [Settings, string] {
  for (const directory of upFrom(resolve(path))) {
    // Anybody may have put a file into a directory such as /tmp.
    const isShared = ((statSync(directory, { throwIfNoEntry: false })?.mode ?? 0) & 0o1002) === 0o1002;
    const settings = isShared ? undefined : settingsIn(directory);
    if (settings) return [settings, relative(directory, path).replaceAll("\\", "/")];
    if (kindAt(join(directory, ".git"))) break;
  }
  return [{}, path];
}
