// Looks above a directory, as far as this process may without asking for a permission.
import { joinPath, splitPath } from "../paths/locations.ts";
import { isGranted, isWindows } from "../runtime/runtime.ts";
import { localDisk } from "./local_disk.ts";

/** Whether the directory is readable and not a shared one such as `/tmp`, where anybody could put a file. */
function mayLookInto(path: string): boolean {
  if (!isGranted("read", path)) return false;
  try {
    return isWindows || ((localDisk().stat(path)?.mode ?? 0) & 0o1002) !== 0o1002;
  } catch {
    return false;
  }
}

function hasGit(directory: string): boolean {
  try {
    return localDisk().lstat(joinPath(directory, ".git")) !== undefined;
  } catch {
    return false;
  }
}

/** An absolute path and the directories above it, nearest first, up to the top of its git repository if it has one. */
export function pathsUpward(path: string): string[] {
  const [parent] = splitPath(path);
  return hasGit(path) || parent === path || !mayLookInto(parent) ? [path] : [path, ...pathsUpward(parent)];
}

/** The top of the working tree that holds this absolute path. */
export function findRepository(path: string): string | undefined {
  return pathsUpward(path).find(hasGit);
}
