import { loadObjectFromDirectorySync, parseDocument } from "@dirobj/directory-to-object";
import { formatOfFile, knownFiles, withSettings } from "@dirobj/directory-to-object/formats";
import { joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { assertSameJson, newPath, readTree, writeTree } from "./support.ts";

export const quiet = { onWarning() {} };
export const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
export const loadSplit = (root) => loadObjectFromDirectorySync(root, withSettings(quiet));
export const joined = async (root) => Buffer.from(await joinDocument(root, quiet)).toString();
export const isVisible = (path) => !/(?:^|\/)\./.test(path);
export const partsOf = (root) => Object.fromEntries(Object.entries(readTree(root)).filter(([path]) => isVisible(path)));
export const namesIn = (root) => Object.keys(partsOf(root)).sort();

/** Checks that it joins to the same bytes and loads to the same value. */
export async function split(name, content, options, root = newPath()) {
  const file = join(writeTree({ [name]: content }), name);
  const report = await splitDocument(file, root, { ...quiet, ...options });
  assert.deepEqual(Buffer.from(await joinDocument(root, quiet)), readFileSync(file));
  const format = formatOfFile(name, { formats: knownFiles });
  assertSameJson(loadSplit(root), parseDocument(readFileSync(file), format, { ...quiet, ...options }));
  return { root, report };
}
