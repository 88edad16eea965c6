// Stores, loads, edits, splits and reads archives in the working directory, as an install or a bundle must.
import { DirobjError, loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import { newTarReader, newZipReader } from "@dirobj/directory-to-object/readers";
import { storeObjectToDirectory } from "@dirobj/object-to-directory";
import { joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { EXPECTED, loadEveryFormat } from "./every_format.ts";

async function tour() {
  assert.equal(await loadEveryFormat(), EXPECTED);
  process.chdir(mkdtempSync("tour-"));
  await storeObjectToDirectory("tree", { title: "Harbour" });
  writeFileSync("tree/db.yaml", "port: 1 # note\npool: {size: 2}\n");
  await editDirectory("tree", ({ db }) => void db.port++, { loaders: allLoaders });
  await splitDocument("tree/db.yaml", "parts");
  assert.equal(new TextDecoder().decode(await joinDocument("parts")), "port: 2 # note\npool: {size: 2}\n");
  await assert.rejects(storeObjectToDirectory("tree", { a: NaN }), DirobjError);
  execFileSync("tar", ["czf", "a.tgz", "tree"]);
  execFileSync("zip", ["-qr", "a.zip", "tree"]);
  for (
    const fileSystemReader of [undefined, newTarReader(readFileSync("a.tgz")), newZipReader(readFileSync("a.zip"))]
  ) {
    const value = await loadObjectFromDirectory("tree", { loaders: allLoaders, fileSystemReader });
    assert.deepEqual(value, { db: { port: 2, pool: { size: 2 } }, title: "Harbour" });
  }
  console.log("toured");
}

tour();
