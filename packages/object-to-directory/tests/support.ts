import { loadObjectFromDirectorySync } from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import { storeObjectToDirectory, storeObjectToDirectorySync } from "@dirobj/object-to-directory";
import { test } from "node:test";

export * from "../../../tests/support/checks.ts";
export * from "../../../tests/support/files.ts";
export * from "../../../tests/support/runtime.ts";

export const load = (root, options) => loadObjectFromDirectorySync(root, { loaders: allLoaders, ...options });

const WAYS = {
  async: storeObjectToDirectory,
  sync: (...args) => Promise.resolve().then(() => storeObjectToDirectorySync(...args)),
};

/** Runs `body` once with each of the two functions that store. */
export function testEachWay(name, body, options = {}) {
  for (const [way, store] of Object.entries(WAYS)) test(`${name} (${way})`, options, () => body(store));
}

/** A report with only the lists that have something in them. */
export const brief = (report) =>
  Object.fromEntries(
    Object.entries(report).filter(([, paths]) => paths.length > 0).map(([kind, paths]) => [kind, [...paths].sort()]),
  );
