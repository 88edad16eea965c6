// Splits a real OpenAPI document, prints the tree, and loads it back.
import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { storeObjectToDirectory } from "@dirobj/object-to-directory";
import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const SOURCE = "@readme/oas-examples/3.0/json/petstore.json";

function printTree(directory: string, indent: string): void {
  const entries = readdirSync(directory, { withFileTypes: true }).sort((a, b) => a.name < b.name ? -1 : 1);
  for (const entry of entries) {
    const isLast = entry === entries.at(-1);
    console.log(`${indent}${isLast ? "└── " : "├── "}${entry.name}`);
    if (entry.isDirectory()) printTree(join(directory, entry.name), indent + (isLast ? "    " : "│   "));
  }
}

const original: unknown = JSON.parse(readFileSync(join("node_modules", SOURCE), "utf8"));
const directory = mkdtempSync(join(tmpdir(), "dirobj-demo-"));
try {
  const { created } = await storeObjectToDirectory(directory, original, { portableNames: true });
  console.log(SOURCE);
  printTree(directory, "");
  assert.equal(JSON.stringify(await loadObjectFromDirectory(directory)), JSON.stringify(original));
  console.log(`\nStored as ${created.length} files and loaded back: equal, in the same order.`);
} finally {
  rmSync(directory, { recursive: true });
}
