// The checks that run on a snapshot before any of it is written.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  type Budget,
  foldName,
  hasLoneSurrogate,
  isSingleName,
  isWindows,
  joinPath,
  localDisk,
  platform,
  sliceIsOver,
  type Snapshot,
  type Steps,
} from "@dirobj/directory-to-object/internal";
import { File } from "@dirobj/directory-to-object/jsondir";
import { fitsIn, LONGEST_NAME, LONGEST_PATH } from "../plan/names.ts";

export function invalid(path: string, reason: string): DirobjError {
  return new DirobjError("VALUE", path, reason);
}

export function checkName(name: unknown, directory: string): string {
  const isLegal = typeof name === "string" && isSingleName(name) && !hasLoneSurrogate(name) &&
    fitsIn(name, LONGEST_NAME) &&
    !(isWindows && /[\\:]|[. ]$/.test(name));
  if (isLegal) return name;
  throw new DirobjError("NAME", directory, `${JSON.stringify(name)} is not a legal name for one entry of a directory`);
}

export function checkTarget(target: unknown, path: string): string {
  const isLegal = typeof target === "string" && /^[^\0]+$/.test(target) && !hasLoneSurrogate(target) &&
    fitsIn(target, LONGEST_PATH);
  if (isLegal) return target;
  throw invalid(path, "a link's target must be a path");
}

export function encodeText(text: string, path: string): Uint8Array {
  if (hasLoneSurrogate(text)) throw invalid(path, "has half a surrogate pair, which UTF-8 cannot hold");
  return new TextEncoder().encode(text);
}

/** Counts one node against the limits. This also stops the conversion of a tree that contains itself. */
export function chargeNode(budget: Budget, depth: number, path: string): void {
  budget.checkDepth(depth, path);
  budget.spendEntries(1, path);
}

function checkDistinct(children: readonly Snapshot[], path: string): void {
  const names = new Set<string>();
  for (const { name } of children) {
    const identity = isWindows || platform === "darwin" ? foldName(name) : name;
    if (names.has(identity)) throw new DirobjError("CLASH", joinPath(path, name), "is named twice in one directory");
    names.add(identity);
  }
}

/**
 * Checks that the snapshot can be written at `place`. With `merges`, existing entries are checked for clashes. With
 * `overwrite`, a directory may replace a file or a link.
 */
export function* checkFit(
  snapshot: Snapshot,
  place: string,
  path: string,
  merges: boolean,
  overwrite: boolean,
): Steps<void> {
  // Room for the temporary name under which a file is replaced.
  if (!fitsIn(place, LONGEST_PATH - 20)) {
    throw new DirobjError("NAME", path, "would need a longer path than this system allows");
  }
  const old = merges ? localDisk().lstat(place)?.type : undefined;
  if (old === "directory" && snapshot.type !== old) {
    throw new File.FileExistsException(
      "CLASH",
      path,
      `is a directory, which a ${snapshot.type} does not replace; remove it first`,
    );
  }
  if (snapshot.type !== "directory") return;
  if (old !== undefined && old !== "directory" && !overwrite) {
    throw new File.FileExistsException(
      "CLASH",
      path,
      'already exists and is not a directory; set "overwrite" to replace it',
    );
  }
  checkDistinct(snapshot.children, path);
  for (const child of snapshot.children) {
    yield* checkFit(child, joinPath(place, child.name), joinPath(path, child.name), old === "directory", overwrite);
    if (sliceIsOver()) yield 0;
  }
}
