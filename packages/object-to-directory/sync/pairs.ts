// Which document belongs to which split. A recorded path comes with a clone, and so is not trusted.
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
  /** As the caller would write them. */
  readonly file: string;
  readonly directory: string;
  /** Their real paths. */
  readonly place: string;
  readonly root: string;
  /** Whether a split has named the document, and not the caller. */
  readonly isFound: boolean;
}

const NEVER_ENTERED = /^(?:\.(?:git|hg|svn|jj)[. ]*|\.dirobj.*|node_modules)$/i;

/** Outside a repository, the document must be inside `limit`, if there is one. */
export function newPair(file: string, directory: string, blamed: string, limit?: string): Pair {
  const [place, root] = [realPathOf(toPath(file)), realPathOf(toPath(directory))];
  const top = findRepository(root) ?? limit;
  const isOutside = top !== undefined && (!isInside(place, top) || (findRepository(place) ?? top) !== top);
  const isHidden = place.slice(top?.length ?? place.lastIndexOf("/")).split("/").some((name) =>
    NEVER_ENTERED.test(name)
  );
  // A link that leads nowhere would be written through.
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

/** What a split records of its document. */
export function pathToRecord({ root, place }: Pair): string {
  return builtin("node:path").relative(root, place).replaceAll("\\", "/");
}

/** It follows no link, and enters no split and no other repository. */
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
