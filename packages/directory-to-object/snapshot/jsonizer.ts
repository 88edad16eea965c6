import type { Location } from "../paths/locations.ts";
import { builtin } from "../runtime/runtime.ts";
import { runSync, type Steps } from "../steps/steps.ts";
import { tryDecode } from "../text/encoding.ts";
import { withCallback } from "./callbacks.ts";
import type { Callback, Snapshot, SnapshotOptions } from "./model.ts";
import { readSnapshot } from "./read.ts";

/** A directory with its children, a file as exact text or as Base64, or a link with its target. */
export type JsonizerNode =
  | { name: string; type: "directory"; content: JsonizerNode[] }
  | { name: string; type: "text" | "binary" | "symlink"; content: string };

/** An ASCII control character other than tab, LF and CR. */
const CONTROL = /[^\t\n\r -~\x80-\uffff]/;

function toNode(snapshot: Snapshot): JsonizerNode {
  const { name } = snapshot;
  if (snapshot.type === "directory") return { name, type: "directory", content: snapshot.children.map(toNode) };
  if (snapshot.type === "link") return { name, type: "symlink", content: snapshot.target };
  const text = tryDecode(snapshot.bytes, "utf-8");
  if (text !== undefined && !CONTROL.test(text)) return { name, type: "text", content: text };
  return { name, type: "binary", content: builtin("node:buffer").Buffer.from(snapshot.bytes).toString("base64") };
}

function* readObject(path: Location, options: SnapshotOptions = {}): Steps<JsonizerNode> {
  return toNode(yield* readSnapshot(path, true, options));
}

function* readJson(path: Location, options?: SnapshotOptions): Steps<string> {
  return JSON.stringify(yield* readObject(path, options));
}

/**
 * Reads a directory or a file as it is, hidden files too. Links are not followed.
 *
 * @example
 * ```ts
 * import { directoryToObject } from "@dirobj/directory-to-object/jsonizer";
 * import assert from "node:assert/strict";
 *
 * const node = await directoryToObject("examples/configuration/config/title.txt");
 * assert.deepEqual(node, { name: "title.txt", type: "text", content: "Harbour reports\n" });
 * ```
 */
export function directoryToObject(path: string | URL, options?: SnapshotOptions): Promise<JsonizerNode>;
/** Reads a tree, and calls back. */
export function directoryToObject(path: string | URL, callback: Callback<JsonizerNode>): void;
export function directoryToObject(
  path: Location,
  last?: SnapshotOptions | Callback<JsonizerNode>,
): Promise<JsonizerNode> | void {
  return withCallback<SnapshotOptions, JsonizerNode>(last, undefined, (options) => readObject(path, options));
}

/** The synchronous form of {@linkcode directoryToObject}. */
export function directoryToObjectSync(path: string | URL, options?: SnapshotOptions): JsonizerNode {
  return runSync(readObject(path, options));
}

/** Like {@linkcode directoryToObject}, but returns compact JSON. */
export function directoryToJson(path: string | URL, options?: SnapshotOptions): Promise<string>;
/** Reads a tree as JSON, and calls back. */
export function directoryToJson(path: string | URL, callback: Callback<string>): void;
export function directoryToJson(path: Location, last?: SnapshotOptions | Callback<string>): Promise<string> | void {
  return withCallback<SnapshotOptions, string>(last, undefined, (options) => readJson(path, options));
}

/** The synchronous form of {@linkcode directoryToJson}. */
export function directoryToJsonSync(path: string | URL, options?: SnapshotOptions): string {
  return runSync(readJson(path, options));
}
