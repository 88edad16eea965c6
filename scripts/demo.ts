// Splits a commented document, prints the tree with its parts, and joins it again.
import { joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const SOURCE = "examples/split/harbour.yaml";

function printTree(directory: string, indent: string): void {
  const entries = readdirSync(directory, { withFileTypes: true }).sort((a, b) => a.name < b.name ? -1 : 1);
  for (const entry of entries) {
    const isLast = entry === entries.at(-1);
    console.log(`${indent}${isLast ? "└── " : "├── "}${entry.name}`);
    const [path, inner] = [join(directory, entry.name), indent + (isLast ? "    " : "│   ")];
    if (entry.isDirectory()) printTree(path, inner);
    else if (!entry.name.startsWith(".")) {
      console.log(readFileSync(path, "utf8").trimEnd().replace(/^/gm, `${inner}  `));
    }
  }
}

const directory = mkdtempSync(join(tmpdir(), "dirobj-demo-"));
try {
  const original = readFileSync(SOURCE);
  await splitDocument(SOURCE, directory);
  console.log(`${SOURCE}:\n\n${original}\nis split into:\n`);
  printTree(directory, "");
  assert(original.equals(await joinDocument(directory)));
  console.log(`\nJoined again: the same ${original.length} bytes.`);
} finally {
  rmSync(directory, { recursive: true });
}
