// Finds which document belongs to which split. A recorded path may come from an untrusted clone, so it is checked.
import { DirobjError } from "@dirobj/directory-to-object";
import { parseSettings } from "@dirobj/directory-to-object/formats";
import {
  builtin,
  decode,
  findRepository,
  isInside,
  localDisk,
  realPathOf,
  SETTINGS_NAME,
  toPath,
} from "@dirobj/directory-to-object/internal";

export interface Pair {
  /** The paths of the document and the split, as messages show them. */
  readonly file: string;
  readonly directory: string;
  /** The real paths of the document and the split. */
  readonly place: string;
  readonly root: string;
  /** Whether the document's path came from `.dirobj.json`, and not from the caller. */
  readonly isFound: boolean;
}

const NEVER_ENTERED = /^(?:\.(?:git|hg|svn|jj)[. ]*|\.dirobj.*|node_modules)$/i;

/** The document must be in the split's repository or, without one, inside `limit`. Errors name the path `blamed`. */
export function newPair(file: string, directory: string, blamed: string, limit?: string): Pair {
  const [place, root] = [realPathOf(toPath(file)), realPathOf(toPath(directory))];
  const top = findRepository(root) ?? limit;
  const isOutside = top !== undefined && (!isInside(place, top) || (findRepository(place) ?? top) !== top);
  const isHidden = place.slice(top?.length ?? place.lastIndexOf("/")).split("/").some((name) =>
    NEVER_ENTERED.test(name)
  );
  // `place` is still a link only if the link is broken. Writing would follow it.
  if (isOutside || isHidden || ![undefined, "file"].includes(localDisk().lstat(place)?.type)) {
    const where = top === limit ? "below the directory where the sync runs" : "in the repository of its split";
    throw new DirobjError(
      "SETTINGS",
      blamed,
      `a paired document must be an ordinary file ${where}, and ${file} is not`,
    );
  }
  return { file, directory, place, root, isFound: limit !== undefined };
}

/** The document's path as `.dirobj.json` records it. */
export function pathToRecord({ root, place }: Pair): string {
  return builtin("node:path").relative(root, place).replaceAll("\\", "/");
}

/** The recorded pairs at and below `start`. The search follows no link, and enters no split and no other repository. */
export function findPairs(start: string): Pair[] {
  const { join } = builtin("node:path");
  const limit = realPathOf(toPath(start));
  function search(directory: string): Pair[] {
    const entries = localDisk().list(directory).toSorted((a, b) => a.name < b.name ? -1 : 1);
    if (directory !== start && entries.some(({ name }) => name === ".git")) return [];
    const path = join(directory, SETTINGS_NAME);
    const hasSettings = entries.some(({ name, type }) => name === SETTINGS_NAME && type === "file");
    const { document } = hasSettings ? parseSettings(decode(localDisk().read(path, 2 ** 24), path).text, path) : {};
    if (document) return document.file ? [newPair(join(directory, document.file), directory, path, limit)] : [];
    return entries.filter(({ name, type }) => type === "directory" && !NEVER_ENTERED.test(name))
      .flatMap(({ name }) => search(join(directory, name)));
  }
  const pairs = search(start);
  const shared = pairs.find(({ place }, at) => pairs.findIndex((other) => other.place === place) < at);
  if (!shared) return pairs;
  throw new DirobjError("SETTINGS", shared.file, `is paired with two splits; remove "file" from one ${SETTINGS_NAME}`);
}
