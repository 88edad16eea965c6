// Uses object-to-directory, which has a copy of directory-to-object of its own, with the program's copy.
import { DirobjError, Loaders } from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import { DirobjError as OtherError, storeObjectToDirectory } from "@dirobj/object-to-directory";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";

assert.notEqual(DirobjError, OtherError);
await storeObjectToDirectory("tree", { list: { 0: "a" } });
writeFileSync("tree/db.yaml", "port: 1 # note\n");
writeFileSync("tree/notes.md", "old");
const loaders = [Loaders.textFile().whenExtensionIs(".md"), ...allLoaders];
await editDirectory("tree", (tree) => void (tree.db.port++, tree.notes = "new"), { loaders });
assert.deepEqual(["db.yaml", "notes.md"].map((name) => readFileSync(`tree/${name}`, "utf8")), [
  "port: 2 # note\n",
  "new",
]);

await assert.rejects(storeObjectToDirectory("tree", { a: NaN }), DirobjError);
writeFileSync("tree/db.yaml", "a: 1\n[");
await assert.rejects(
  editDirectory("tree", () => {}, { loaders }),
  (error) => error instanceof OtherError && error.line === 2,
);
class Narrower extends DirobjError {}
assert(!(new OtherError("IO", "", "") instanceof Narrower) && new Narrower("IO", "", "") instanceof OtherError);
