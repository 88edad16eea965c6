import { isInside, joinPath, type Location, memoryTree, toVirtualPath } from "@dirobj/directory-to-object/internal";
import type { FileData } from "../disk/writable_disk.ts";
import { compare, filesIn } from "../plan/changes.ts";
import { OldTree } from "../plan/old_tree.ts";
import type { BuiltInWriter } from "../types/writer.ts";
import { targets } from "./job.ts";

/** A writer that keeps its files in memory. */
export interface MemoryWriter extends BuiltInWriter {
  /** Contents by path, such as `"db/port.json"`. Pass it to `newMemoryReader` to load them. */
  readonly files: Map<string, string | Uint8Array>;
}

/**
 * Writes to memory, with the same reports, pruning and layout as on disk. Its root is `"/"`.
 *
 * @example
 * ```ts
 * import { storeObjectToDirectorySync } from "@dirobj/object-to-directory";
 * import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
 * import assert from "node:assert/strict";
 *
 * const fileWriter = newMemoryWriter();
 * storeObjectToDirectorySync("/", { title: "Harbour" }, { fileWriter });
 * assert.deepEqual([...fileWriter.files], [["title.txt", "Harbour"]]);
 * ```
 */
export function newMemoryWriter(files: Map<string, string | Uint8Array> = new Map()): MemoryWriter {
  const put = (path: string, data: FileData): void =>
    void files.set(path, typeof data === "string" ? data : new Uint8Array(data));
  // deno-lint-ignore require-await -- an error must arrive as a rejection
  async function write(
    location: Location,
    data: FileData,
    options?: { signal?: AbortSignal | undefined },
  ): Promise<void> {
    options?.signal?.throwIfAborted();
    put(toVirtualPath(location), data);
  }
  const writer: MemoryWriter = Object.freeze({
    name: "memory",
    files,
    writeTextToFile: write,
    writeBinaryToFile: write,
    // A directory exists here for as long as a file is in it.
    createDirectory: () => Promise.resolve(),
  });
  targets.set(writer, function* ({ destination, options, plan }) {
    const root = toVirtualPath(destination);
    const tree = memoryTree(files);
    const oldTree = tree.get(root) ? new OldTree(tree, `/${root}`) : new OldTree();
    const changes = yield* compare(yield* plan(oldTree), oldTree, options);
    if (options.dryRun) return changes;
    for (const removed of changes.effects.removed.map((path) => joinPath(root, path))) {
      if (files.delete(removed)) continue;
      // A map from the caller may spell the path differently, or may hold an empty directory.
      for (const path of files.keys()) if (isInside(toVirtualPath(path), removed)) files.delete(path);
    }
    for (const { path, data } of changes.put.flatMap((node) => filesIn(node))) put(joinPath(root, path), data);
    return changes;
  });
  return writer;
}
