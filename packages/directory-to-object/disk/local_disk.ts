import { joinPath, splitPath } from "../paths/locations.ts";
import { isGranted, runtimeName } from "../runtime/runtime.ts";
import { newDenoDisk } from "./deno_disk.ts";
import type { Disk } from "./disk.ts";
import { newBunDisk, newNodeDisk } from "./node_disk.ts";

let disk: Disk | undefined;

/** This runtime's file system. It is picked at first use, so that importing never throws. */
export function localDisk(): Disk {
  return disk ??= runtimeName === "Deno" ? newDenoDisk() : runtimeName === "Bun" ? newBunDisk() : newNodeDisk();
}

/** An absolute path with its links resolved, as far as it exists. */
export function realPathOf(path: string): string {
  const [parent, name] = splitPath(path);
  try {
    return localDisk().realPath(path);
  } catch {
    return parent === path || !isGranted("read", parent) ? path : joinPath(realPathOf(parent), name);
  }
}
