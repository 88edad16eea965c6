import { invalidArgument } from "../errors/errors.ts";
import { joinPath, type Location } from "../paths/locations.ts";
import type { Steps } from "../steps/steps.ts";
import { tryDecode } from "../text/encoding.ts";
import { setOwn } from "../values/values.ts";
import { withCallback } from "./callbacks.ts";
import type { Callback, Snapshot, SnapshotOptions } from "./model.ts";
import { readSnapshot, resolveRoot } from "./read.ts";

/** A file, a link or a directory. Keys that start with `-` are its attributes, and the others its children. */
export interface JsondirNode {
  /** An attribute or a child. */
  // deno-lint-ignore no-explicit-any -- programs reach into a tree as they would in JavaScript
  [key: string]: any;
}

/** Options of {@linkcode dir2json}. */
export interface Dir2jsonOptions extends SnapshotOptions {
  /** What to read besides each node's path and type. `content` is a string for a UTF-8 file, and bytes otherwise. */
  attributes?: readonly ("content" | "mode" | "owner" | "group")[] | undefined;
  /** The same as having `"content"` among the attributes. */
  content?: boolean | undefined;
}

const ATTRIBUTES = ["content", "mode", "owner", "group"];
const TYPES = { directory: "d", file: "-", link: "l" };

function toNode(snapshot: Snapshot, path: string, wanted: ReadonlySet<string>): JsondirNode {
  const node: JsondirNode = { "-path": path, "-type": TYPES[snapshot.type] };
  if (snapshot.type === "link") node["-dest"] = snapshot.target;
  if (snapshot.type === "file" && wanted.has("content")) {
    node["-content"] = tryDecode(snapshot.bytes, "utf-8") ?? snapshot.bytes;
  }
  if (wanted.has("mode")) node["-mode"] = snapshot.mode;
  if (wanted.has("owner")) node["-owner"] = snapshot.uid;
  if (wanted.has("group")) node["-group"] = snapshot.gid;
  for (const child of snapshot.type === "directory" ? snapshot.children : []) {
    const { name } = child;
    const inner = toNode(child, joinPath(path, name), wanted);
    // A file name cannot contain a slash, so this key cannot collide with another.
    if (name.startsWith("-")) node[`./${name}`] = { "-name": name, ...inner };
    else setOwn(node, name, inner);
  }
  return node;
}

function* read(location: Location, options: Dir2jsonOptions): Steps<JsondirNode> {
  const wanted = new Set([options.attributes ?? [], options.content ? ["content"] : []].flat());
  if (![...wanted].every((name) => ATTRIBUTES.includes(name))) {
    throw invalidArgument("attributes", `a list of ${ATTRIBUTES.join(", ")}`);
  }
  return toNode(yield* readSnapshot(location, wanted.has("content"), options), resolveRoot(location), wanted);
}

/**
 * Reads a tree as it is, hidden files too. Links are not followed.
 *
 * @example
 * ```ts
 * import { dir2json } from "@dirobj/directory-to-object/jsondir";
 * import assert from "node:assert/strict";
 *
 * const tree = await dir2json("examples/configuration/config", { attributes: ["content"] });
 * assert.equal(tree["title.txt"]["-content"], "Harbour reports\n");
 * ```
 */
export function dir2json(path: string | URL, options?: Dir2jsonOptions): Promise<JsondirNode>;
/** Reads a tree, and calls back. */
export function dir2json(path: string | URL, callback: Callback<JsondirNode>): void;
/** Reads a tree with options, and calls back. */
export function dir2json(
  path: string | URL,
  options: Dir2jsonOptions | undefined,
  callback: Callback<JsondirNode>,
): void;
export function dir2json(
  path: Location,
  options?: Dir2jsonOptions | Callback<JsondirNode>,
  callback?: Callback<JsondirNode>,
): Promise<JsondirNode> | void {
  return withCallback<Dir2jsonOptions, JsondirNode>(options, callback, (options) => read(path, options));
}
