// A format of one's own, `north -> pilot`, that loads, knows its lines, and is stored, edited, split and joined.
import { formatLoader, loadWithSources, type SyntaxNode, type WritableFormat } from "@dirobj/directory-to-object";
import { writeDocument } from "@dirobj/object-to-directory";
import { joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

type Routes = Record<string, string>;

const ROUTE = /^(\w+) -> (\w+)$/gm;

const routes: WritableFormat = {
  name: "routes",
  extensions: [".routes"],
  parse(text, context) {
    const wrong = text.search(/^(?!#|$|\w+ -> \w+$)/m);
    if (wrong >= 0) throw context.error(wrong, 'expected "from -> to"');
    return Object.fromEntries(Array.from(text.matchAll(ROUTE), ([, from, to]) => [from, to]));
  },
  positions(text): SyntaxNode {
    const members = Array.from(text.matchAll(ROUTE), ({ 0: line, 1: key, 2: to, index: start }) => {
      const end = start + line.length;
      return { key: key!, start, node: { kind: "scalar" as const, start: end - to!.length, end, members: [] } };
    });
    return { kind: "object", block: true, start: 0, end: text.length, members };
  },
  takes: (value) => typeof value === "object" && !Array.isArray(value),
  write: (value: Routes) => Object.entries(value).map(([from, to]) => `${from} -> ${to}\n`).join(""),
  members: { comment: /#.*/ },
};

const [directory, loaders] = [new URL("data", import.meta.url), [formatLoader(routes)]];
const { value, sourceOf } = await loadWithSources(directory, { loaders });

let edited = "";
await editDirectory(directory, ({ calls }) => void (calls.south = "launch"), {
  loaders,
  dryRun: true,
  onChange: ({ after }) => edited = new TextDecoder().decode(after),
});

const [file, parts] = [new URL("data/calls.routes", import.meta.url), mkdtempSync(join(tmpdir(), "routes-"))];
try {
  await splitDocument(file, parts, { format: routes });
  assert.equal(readFileSync(join(parts, "south.routes"), "utf8"), "south -> tug\n");
  assert.deepEqual(await joinDocument(parts, { format: routes }), new Uint8Array(readFileSync(file)));
} finally {
  rmSync(parts, { recursive: true });
}

const written = writeDocument({ east: "ferry" }, routes);
console.log(JSON.stringify({ value, line: sourceOf("/calls/south")?.line, edited, written }));
