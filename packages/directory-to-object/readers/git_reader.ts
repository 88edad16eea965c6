import { localDisk } from "../disk/local_disk.ts";
import { DirobjError, invalidArgument } from "../errors/errors.ts";
import { displayLocation, splitPath, toPath } from "../paths/locations.ts";
import { wait } from "../steps/steps.ts";
import type { BuiltInReader } from "../types/reader.ts";
import { newBuiltInReader, requireAsync } from "./built_in_reader.ts";
import { findSite } from "./git_site.ts";
import { GitTree } from "./git_tree.ts";
import type { Mount, MountRequest } from "./source.ts";

/**
 * The nearest existing directory, in which to run git, and the rest of the path, which may exist only in the revision.
 */
function nearestDirectory(path: string, rest = ""): [directory: string, rest: string] {
  const [parent, name] = splitPath(path);
  if (localDisk().stat(path)?.type === "directory" || parent === path || parent === "") return [path, rest];
  return nearestDirectory(parent, `${name}/${rest}`);
}

async function mountRevision(revision: string, request: MountRequest): Promise<Mount> {
  const { location, type, options } = request;
  const [directory, rest] = nearestDirectory(toPath(location));
  const [site, tree] = [await findSite(directory, options.signal), new GitTree(request)];
  const path = `${(await tree.git(site, "rev-parse", "--show-prefix")).replace(/\n$/, "")}${rest}`.replace(/\/$/, "");
  // In two steps, as a suffix would become part of a revision such as `main:config`.
  const object = await tree.git(site, "rev-parse", "--verify", "--quiet", revision).catch(() => {
    throw new DirobjError("IO", displayLocation(location), `cannot read: git knows no revision "${revision}"`);
  });
  try {
    await tree.addCommit(site, object.trim(), options.includeSymlinks || type === "file" ? "" : path);
    return { ...tree.mountAt(path, type), close: () => tree.close() };
  } catch (error) {
    await tree.close();
    throw error;
  }
}

/**
 * Reads paths of a git working tree as they were at a revision, such as a tag. It needs `git` on the `PATH`,
 * and each load reads all of its files through one `git cat-file --batch`.
 */
export function newGitReader(revision: string): BuiltInReader {
  if (typeof revision !== "string" || !/^[^-]/.test(revision)) {
    throw invalidArgument("revision", "a git revision, such as a tag");
  }
  const name = `git revision ${revision}`;
  return newBuiltInReader(name, function* (request) {
    requireAsync(request, name);
    return yield* wait(mountRevision(revision, request));
  });
}
