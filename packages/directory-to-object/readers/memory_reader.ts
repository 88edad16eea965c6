import { invalidArgument } from "../errors/errors.ts";
import { toVirtualPath, toVirtualUrl } from "../paths/locations.ts";
import type { BuiltInReader } from "../types/reader.ts";
import { newBuiltInReader } from "./built_in_reader.ts";
import { fileNode, VirtualTree } from "./virtual_tree.ts";

/** Contents by path, such as `"db/port.json"`. A path that ends in `/` is a directory. */
export type MemoryFiles = ReadonlyMap<string, string | Uint8Array> | Readonly<Record<string, string | Uint8Array>>;

export function memoryTree(files: MemoryFiles): VirtualTree {
  const tree = new VirtualTree(false);
  const encoder = new TextEncoder();
  // `instanceof` would miss a Map from another realm, as Jest has them.
  for (const [path, content] of Symbol.iterator in files ? files : Object.entries(files)) {
    if (path.endsWith("/")) tree.add(path, { type: "directory" });
    else if (typeof content === "string") tree.add(path, fileNode(encoder.encode(content)));
    else if (ArrayBuffer.isView(content) && content.BYTES_PER_ELEMENT === 1) tree.add(path, fileNode(content));
    else throw invalidArgument(path, "a string or a Uint8Array");
  }
  return tree;
}

/**
 * Reads files that are held in memory. Each call sees the current contents of `files`. The root is `"/"`.
 *
 * @example
 * ```ts
 * import { loadObjectFromDirectorySync } from "@dirobj/directory-to-object";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ "db/port.json": "5432" });
 * assert.deepEqual(loadObjectFromDirectorySync("/", { fileSystemReader }), { db: { port: 5432 } });
 * ```
 */
export function newMemoryReader(files: MemoryFiles): BuiltInReader {
  // deno-lint-ignore require-yield -- memory never has to wait
  return newBuiltInReader("memory", function* ({ location, type }) {
    return { ...memoryTree(files).mountAt(toVirtualPath(location), type), url: toVirtualUrl(location) };
  });
}
