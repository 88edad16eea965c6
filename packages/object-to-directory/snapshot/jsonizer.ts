import {
  Budget,
  invalidArgument,
  joinPath,
  jsonFormat,
  type Location,
  parseText,
  quietHost,
  runSync,
  type Steps,
  stripBom,
  toPath,
  withCallback,
} from "@dirobj/directory-to-object/internal";
import type { Callback, JsonizerNode, SnapshotOptions } from "@dirobj/directory-to-object/jsonizer";
import { fromJsonizer } from "./from_jsonizer.ts";
import { followRoot, writeSnapshot } from "./write.ts";

function* writeObject(node: unknown, saveIn: Location, saveRootAs = "", options: SnapshotOptions = {}): Steps<void> {
  const snapshot = fromJsonizer(node, "", new Budget(options.limits), 0, saveRootAs);
  const root = snapshot.name === "" ? followRoot(toPath(saveIn)) : joinPath(toPath(saveIn), snapshot.name);
  yield* writeSnapshot(snapshot, root, snapshot.name, { overwrite: true, signal: options.signal });
}

function* writeJson(json: string, saveIn: Location, saveRootAs?: string, options?: SnapshotOptions): Steps<void> {
  if (typeof json !== "string") throw invalidArgument("json", "a string");
  const text = stripBom(json);
  yield* writeObject(
    parseText(jsonFormat, text, "snapshot", quietHost({ bigIntegers: "number" })),
    saveIn,
    saveRootAs,
    options,
  );
}

/**
 * Writes a tree into the directory `saveIn`. The root is named `saveRootAs`, or keeps its own name if that is `""`.
 * Existing directories are merged with the tree, and existing files are replaced. The whole tree is checked before
 * anything is written.
 *
 * @example
 * ```ts
 * import { createDirectoryFromObject } from "@dirobj/object-to-directory/jsonizer";
 * import assert from "node:assert/strict";
 *
 * const logo = { name: "logo.png", type: "binary", content: "not Base64" } as const;
 * await assert.rejects(createDirectoryFromObject(logo, "site", ""), { code: "VALUE" });
 * ```
 */
export function createDirectoryFromObject(
  node: JsonizerNode,
  saveIn: string | URL,
  saveRootAs?: string,
  options?: SnapshotOptions,
): Promise<void>;
/** Writes a tree, and calls back. */
export function createDirectoryFromObject(
  node: JsonizerNode,
  saveIn: string | URL,
  saveRootAs: string,
  callback: Callback<void>,
): void;
export function createDirectoryFromObject(
  node: JsonizerNode,
  saveIn: Location,
  saveRootAs?: string,
  last?: SnapshotOptions | Callback<void>,
): Promise<void> | void {
  return withCallback<SnapshotOptions, void>(
    last,
    undefined,
    (options) => writeObject(node, saveIn, saveRootAs, options),
  );
}

/** The synchronous form of {@linkcode createDirectoryFromObject}. */
export function createDirectoryFromObjectSync(
  node: JsonizerNode,
  saveIn: string | URL,
  saveRootAs?: string,
  options?: SnapshotOptions,
): void {
  runSync(writeObject(node, saveIn, saveRootAs, options));
}

/** Like {@linkcode createDirectoryFromObject}, but takes the tree as JSON text. */
export function createDirectoryFromJson(
  json: string,
  saveIn: string | URL,
  saveRootAs?: string,
  options?: SnapshotOptions,
): Promise<void>;
/** Writes a tree that is given as JSON, and calls back. */
export function createDirectoryFromJson(
  json: string,
  saveIn: string | URL,
  saveRootAs: string,
  callback: Callback<void>,
): void;
export function createDirectoryFromJson(
  json: string,
  saveIn: Location,
  saveRootAs?: string,
  last?: SnapshotOptions | Callback<void>,
): Promise<void> | void {
  return withCallback<SnapshotOptions, void>(
    last,
    undefined,
    (options) => writeJson(json, saveIn, saveRootAs, options),
  );
}

/** The synchronous form of {@linkcode createDirectoryFromJson}. */
export function createDirectoryFromJsonSync(
  json: string,
  saveIn: string | URL,
  saveRootAs?: string,
  options?: SnapshotOptions,
): void {
  runSync(writeJson(json, saveIn, saveRootAs, options));
}
