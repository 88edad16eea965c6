// Loads a tree under draft settings, to see what is still wrong with them.
import { DirobjError, loadObjectFromDirectory, type LoadOptions, type Warning } from "@dirobj/directory-to-object";
import { type Settings, withSettings } from "@dirobj/directory-to-object/formats";
import { accessSync, constants, existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { isInSplit } from "../io/settings.ts";
import { globOf } from "@dirobj/directory-to-object/utility";

export interface Survey {
  readonly loaded: string[];
  readonly skipped: string[];
  readonly errors: DirobjError[];
  readonly warnings: Warning[];
}

export async function survey(directory: string, settings: Settings): Promise<Survey> {
  const found: Survey = { loaded: [], skipped: [], errors: [], warnings: [] };
  const isInInnerSplit = (path: string): boolean => !settings.document && isInSplit(join(directory, dirname(path)));
  const options = withSettings<LoadOptions>({
    bigIntegers: "bigint",
    onProgress: ({ path }) => found.loaded.push(path),
    // A split inside the tree has its own settings, so a new rule would not reach its files.
    onSkip: (path) => isInInnerSplit(path) || found.skipped.push(path),
    onWarning: (warning) => found.warnings.push(warning),
  }, settings);
  try {
    await loadObjectFromDirectory(directory, options);
  } catch (error) {
    const isOfEntries = error instanceof DirobjError &&
      error.errors.every(({ path, code }) =>
        ![directory, ".dirobj.json"].includes(path) && code !== "INVALID_ARGUMENT"
      );
    if (!isOfEntries) throw error;
    for (const each of error.errors) found.errors.push(each);
  }
  return found;
}

const INSTALLED = ["node_modules", "bower_components", "jspm_packages", "__pycache__", "_site"];
/** Tools leave these in the directories that they own. */
const SIGNS = ["pyvenv.cfg", "CACHEDIR.TAG"];

/** Finds generated directories, as globs, and hidden entries, as paths. It enters neither. */
export function lookAround(root: string, path = "", found = { made: new Set<string>(), hidden: [] as string[] }): {
  made: Set<string>;
  hidden: string[];
} {
  for (const entry of readdirSync(join(root, path), { withFileTypes: true })) {
    const inner = path + entry.name;
    if (entry.name.startsWith(".")) found.hidden.push(inner);
    else if (INSTALLED.includes(entry.name)) found.made.add(entry.name);
    else if (!entry.isDirectory()) continue;
    else if (SIGNS.some((sign) => existsSync(join(root, inner, sign)))) found.made.add(globOf(inner));
    else if (canList(join(root, inner))) lookAround(root, `${inner}/`, found);
  }
  return found;
}

/** An unreadable directory is skipped here, and the load reports it. */
function canList(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}
