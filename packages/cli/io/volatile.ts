// Finds which values of a file or a directory are volatile, by the settings above it or those of its paired split.
import type { Settings } from "@dirobj/directory-to-object/formats";
import { volatileTest } from "@dirobj/object-to-directory/utility";
import { type Dirent, readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { SETTINGS, settingsFor, settingsIn, upFrom } from "./settings.ts";
import { kindAt } from "./sources.ts";

/** The settings of the split that a file is paired with. Searches beside the file, and then its whole repository. */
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
  // Use the file names as keys. A list item's file name is not its index, but a `*` in a glob matches either.
  const names = (isFile ? local.replace(/\.[^./]+$/, "") : local).split("/").filter((name) =>
    name && !(document && name === "_")
  );
  return (pointer) => isVolatile(names.map((name) => `/${name.replaceAll("~", "~0")}`).join("") + pointer);
}

/**
 * Returns a test of whether a pointer into this file or directory is volatile. The globs `given` replace the settings.
 */
export function volatileAt(path: string, given: readonly string[] | undefined): (pointer: string) => boolean {
  // Search for the settings on first use, since most merges never call the test.
  let test = given && volatileTest(given);
  return (pointer) => (test ??= findVolatile(path))(pointer);
}
