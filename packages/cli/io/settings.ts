// Finds the settings that hold for a file or a directory which is not loaded as part of its tree.
import { parseSettings, type Settings } from "@dirobj/directory-to-object/formats";
import { volatileTest } from "@dirobj/object-to-directory/utility";
import { type Dirent, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { kindAt } from "./sources.ts";

const SETTINGS = ".dirobj.json";

/** `undefined` if there are none, or if they are broken, as in a conflict. */
function settingsIn(directory: string): Settings | undefined {
  try {
    return parseSettings(readFileSync(join(directory, SETTINGS), "utf8"));
  } catch {
    return undefined;
  }
}

/** The nearest settings at or above a path, inside its repository, and the path from their directory. */
export function settingsFor(path: string): [Settings, string] {
  for (let directory = resolve(path);; directory = dirname(directory)) {
    // Anybody may have put a file into a directory such as /tmp.
    const isShared = ((statSync(directory, { throwIfNoEntry: false })?.mode ?? 0) & 0o1002) === 0o1002;
    const settings = isShared ? undefined : settingsIn(directory);
    if (settings) return [settings, relative(directory, path).replaceAll("\\", "/")];
    if (kindAt(join(directory, ".git")) || dirname(directory) === directory) return [{}, path];
  }
}

/** The settings of the split that a file is paired with, in its repository or else beside it. */
function pairedSettings(file: string): Settings | undefined {
  let top = dirname(file);
  while (!kindAt(join(top, ".git")) && dirname(top) !== top) top = dirname(top);
  const isInRepository = kindAt(join(top, ".git")) !== undefined;
  function search(directory: string, levels: number): Settings | undefined {
    const entries = tryToList(directory);
    const settings = entries.some(({ name }) => name === SETTINGS) ? settingsIn(directory) : undefined;
    if (settings?.document) return join(directory, settings.document.file ?? "") === file ? settings : undefined;
    for (const entry of levels > 0 ? entries : []) {
      const found = entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name) &&
        search(join(directory, entry.name), levels - 1);
      if (found) return found;
    }
    return undefined;
  }
  return search(dirname(file), 1) ?? (isInRepository ? search(top, Infinity) : undefined);
}

function tryToList(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch {
    return [];
  }
}

function findVolatile(path: string): (pointer: string) => boolean {
  const isFile = kindAt(path) !== "directory";
  const [{ volatile, document }, local] = settingsFor(path);
  const paired = isFile && (!document || document.file === local) ? pairedSettings(resolve(path))?.volatile : undefined;
  if (paired) return volatileTest(paired);
  const isVolatile = volatileTest(volatile);
  // Names stand for keys. An item's name is not its index, but a star matches both.
  const names = (isFile ? local.replace(/\.[^./]+$/, "") : local).split("/").filter((name) =>
    name && !(document && name === "_")
  );
  return (pointer) => isVolatile(names.map((name) => `/${name.replaceAll("~", "~0")}`).join("") + pointer);
}

/** Tests a pointer into the value of this file or directory. `given` replaces the setting. */
export function volatileAt(path: string, given: readonly string[] | undefined): (pointer: string) => boolean {
  // Most merges never ask, and are spared the search.
  let test = given && volatileTest(given);
  return (pointer) => (test ??= findVolatile(path))(pointer);
}
