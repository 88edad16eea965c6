import { localDisk } from "../disk/local_disk.ts";
import { DirobjError, invalidArgument } from "../errors/errors.ts";
import { displayLocation, splitPath, toPath } from "../paths/locations.ts";
import { wait } from "../steps/steps.ts";
import type { BuiltInReader } from "../types/reader.ts";
import { newBuiltInReader, requireAsync } from "./built_in_reader.ts";
import { BlobReader, runGit } from "./git_process.ts";
import type { Mount, MountRequest } from "./source.ts";
import { VirtualTree } from "./virtual_tree.ts";

/** The directory to run git in, and the way down from it: what a revision had may be gone today. */
function nearestDirectory(path: string, rest = ""): [directory: string, rest: string] {
  const [parent, name] = splitPath(path);
  if (localDisk().stat(path)?.type === "directory" || parent === path || parent === "") return [path, rest];
  return nearestDirectory(parent, `${name}/${rest}`);
}

async function mountRevision(revision: string, { location, type, options }: MountRequest): Promise<Mount> {
  const [directory, rest] = nearestDirectory(toPath(location));
  const git = (...args: string[]): Promise<string> =>
    runGit(directory, ["--literal-pathspecs", ...args], options.signal);
  const path = `${(await git("rev-parse", "--show-prefix")).replace(/\n$/, "")}${rest}`.replace(/\/$/, "");
  // In two steps, as a suffix would become part of a revision such as `main:config`.
  const object = await git("rev-parse", "--verify", "--quiet", revision).catch(() => {
    throw new DirobjError("IO", displayLocation(location), `cannot read: git knows no revision "${revision}"`);
  });
  const scope = path === "" || options.includeSymlinks || type === "file" ? [] : ["--", path];
  const listing = await git("ls-tree", "-r", "-z", "--long", "--full-tree", object.trim(), ...scope);
  const blobs = new BlobReader(directory);
  try {
    const tree = new VirtualTree(true);
    for (const [, mode, id, size, name] of listing.matchAll(/(\d+) \w+ (\w+) +(\S+)\t([^\0]*)\0/g)) {
      if (mode === "120000") tree.add(name!, { type: "link", target: new TextDecoder().decode(await blobs.read(id!)) });
      else if (mode === "160000") tree.add(name!, { type: "other" });
      else tree.add(name!, { type: "file", size: Number(size), read: () => blobs.read(id!) });
    }
    return { ...tree.mountAt(path, type), close: () => blobs.close() };
  } catch (error) {
    await blobs.close();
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
