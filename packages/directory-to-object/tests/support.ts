import { loadObjectFromDirectory, loadObjectFromDirectorySync } from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import { test } from "node:test";
import { writeTree } from "../../../tests/support/files.ts";

export * from "../../../tests/support/checks.ts";
export * from "../../../tests/support/files.ts";
export * from "../../../tests/support/runtime.ts";

function failOnWarning({ message }) {
  throw new Error(`unexpected warning: ${message}`);
}

const WAYS = {
  async: loadObjectFromDirectory,
  sync: (root, options) => Promise.resolve().then(() => loadObjectFromDirectorySync(root, options)),
  'io: "async"': (root, options) => loadObjectFromDirectory(root, { ...options, io: "async" }),
};

const withFiles = (load) => (files, options) =>
  load(typeof files === "string" || files instanceof URL || Array.isArray(files) ? files : writeTree(files), {
    loaders: allLoaders,
    onWarning: failOnWarning,
    ...options,
  });

/** Loads a location, or files by path, in all formats. A warning that nobody asked for fails the test. */
export const load = withFiles(WAYS.async);

/** Runs `body` once for each way of loading. */
export function testEachWay(name, body, options = {}) {
  for (const [way, call] of Object.entries(WAYS)) test(`${name} (${way})`, options, () => body(withFiles(call)));
}
