import {
  Budget,
  type Location,
  splitPath,
  type Steps,
  toPath,
  withCallback,
} from "@dirobj/directory-to-object/internal";
import type { Callback, JsondirNode, SnapshotOptions } from "@dirobj/directory-to-object/jsondir";
import { evaluate, JsondirConverter } from "./from_jsondir.ts";
import { followRoot, writeSnapshot } from "./write.ts";

/** Options of {@linkcode json2dir}. */
export interface Json2dirOptions extends SnapshotOptions {
  /** Replaces existing files and links. Default `false`: they are kept. */
  overwrite?: boolean | undefined;
  /** Removes the root first. It is an error if the root contains the working directory. Default `false`. */
  nuke?: boolean | undefined;
  /** Keeps the modes of existing directories, whatever the tree says. Default `false`. */
  keepModes?: boolean | undefined;
}

function* write(
  tree: JsondirNode,
  { overwrite = false, nuke, keepModes, limits, signal }: Json2dirOptions,
): Steps<void> {
  const root = toPath((evaluate(tree?.["-path"], { name: "", path: ".", type: "d" }) ?? ".") as Location);
  const [parent, name] = splitPath(root);
  const snapshot = new JsondirConverter(new Budget(limits)).convert(tree, name, parent, {}, 0);
  const place = snapshot.type === "directory" && !nuke ? followRoot(root) : root;
  yield* writeSnapshot(snapshot, place, root, { overwrite, clears: nuke, keepsModes: keepModes, signal });
}

/**
 * Writes a tree at the `-path` of its root. The whole tree is checked before anything is written.
 *
 * @example
 * ```ts
 * import { json2dir } from "@dirobj/object-to-directory/jsondir";
 * import assert from "node:assert/strict";
 *
 * await assert.rejects(json2dir({ "-path": "site", "../index.html": { "-content": "Hello" } }), { code: "NAME" });
 * ```
 */
export function json2dir(tree: JsondirNode, options?: Json2dirOptions): Promise<void>;
/** Writes a tree, and calls back. */
export function json2dir(tree: JsondirNode, callback: Callback<void>): void;
/** Writes a tree with options, and calls back. */
export function json2dir(tree: JsondirNode, options: Json2dirOptions | undefined, callback: Callback<void>): void;
export function json2dir(
  tree: JsondirNode,
  options?: Json2dirOptions | Callback<void>,
  callback?: Callback<void>,
): Promise<void> | void {
  return withCallback<Json2dirOptions, void>(options, callback, (options) => write(tree, options));
}
