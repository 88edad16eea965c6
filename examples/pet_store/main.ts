// Splits an OpenAPI document with handlers, one rule for each kind of part.
// It writes to the directory that it is given, or to a temporary one.
import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import process from "node:process";

const destination = process.argv[2] ?? mkdtempSync(`${tmpdir()}/petstore-`);
const api: unknown = JSON.parse(readFileSync(new URL("petstore.json", import.meta.url), "utf8"));

// A full-width slash reads better in a name than `%2F` does.
const { created } = await storeObjectToDirectory(destination, api, [
  Handlers.textFile().whenPathMatches("/openapi"),
  Handlers.jsonFile().whenPathMatchesSome(["/components/schemas/*", "/info", "/paths/*", "/servers"]),
], { strict: true, propertyNameEncoder: (key) => key.replaceAll("/", "／") });
console.log([destination, ...created].join("\n  "));

assert.deepEqual(
  await loadObjectFromDirectory(destination, { propertyNameDecoder: (name) => name.replaceAll("／", "/") }),
  api,
);
