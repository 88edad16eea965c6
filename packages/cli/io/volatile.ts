// Finds which values of a file or a directory are volatile, by the settings above it or those of its paired split.
import type { Settings } from "@dirobj/directory-to-object/formats";
import { volatileTest } from "@dirobj/object-to-directory/utility";
import { type Dirent, readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { SETTINGS, settingsFor, settingsIn, upFrom } from "./settings.ts";
import { kindAt } from "./sources.ts";

/** The settings of the split that a file is paired with, in its repository or else beside it. */
function pairedSettings(file: string): Settings | undefined {
  const top = upFrom(dirname(file)).find((directory) => kindAt(join(directory, ".git")));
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
  return search(dirname(file), 1) ?? (top ? search(top, Infinity) : undefined);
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
