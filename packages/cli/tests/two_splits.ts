// The two documents of docs/guides/documents-in-git.md, split into `d` and `a`.
import { splitDocument } from "@dirobj/object-to-directory/document";
import assert from "node:assert/strict";
import { join } from "node:path";
import { dirobjIn, readTree, writeTree } from "./support.ts";

export const DASHBOARD = `{
  "title": "Harbour",
  "panels": [
    { "id": 1, "title": "CPU usage", "unit": "percent", "max": 100.0 },
    { "id": 2, "title": "Ships waiting", "unit": "none", "max": 20 }
  ]
}
`;

export const API = `openapi: 3.1.0
info:
  title: Harbour
  version: 1.10.0
paths:
  # Open to the public.
  /berths:
    get:
      summary: List the berths
  /berths/{name}:
    get:
      summary: Describe one berth
`;

export const conflict = (ours, theirs) => `<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> other\n`;

export async function twoSplits(home = writeTree({})) {
  const write = (files) => writeTree(files, home);
  write({ "d.json": DASHBOARD, "api.yaml": API });
  await splitDocument(join(home, "d.json"), join(home, "d"));
  await splitDocument(join(home, "api.yaml"), join(home, "a"));
  const dirobj = dirobjIn(home);

  /** Runs a command that must fail and change nothing, and gives what it said. */
  async function refused(line, input) {
    const before = readTree(home);
    const { stdout, stderr } = await dirobj(1, line, input);
    assert.deepEqual(readTree(home), before);
    return stdout + stderr;
  }

  return { home, dirobj, write, refused };
}
