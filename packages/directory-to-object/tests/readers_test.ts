// One contract, for every reader.
import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { newFileSystemReader } from "@dirobj/directory-to-object/factories";
import { newGitReader, newMemoryReader, newTarReader, newZipReader } from "@dirobj/directory-to-object/readers";
import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import {
  assertSameJson,
  commitAll,
  failure,
  git,
  hasZip,
  latin1,
  link,
  load,
  tool,
  utf16,
  writeTree,
} from "./support.ts";

const BYTES = new Uint8Array([0, 255, 128, 10, 13]);
const LONG = `${"long-".repeat(30)}name`;
const FILES = {
  "a #1%.txt": "café\n",
  "bytes.bin": BYTES,
  "empty.txt": "",
  "large.txt": "x".repeat(200_000),
  "wide.json": utf16('\ufeff"wide"'),
  "sub/.dirobj": 'dirobj 1 array\n"z"\n',
  "sub/z.json": "1",
  "sub/水.yaml": "k: 2",
  [`${LONG}/${LONG}.json`]: "3",
};

function archived(name, newReader, pack) {
  return (files) => {
    const root = writeTree(files);
    const archive = join(dirname(root), name);
    pack(root, archive);
    return [newReader(), archive];
  };
}

const gitArchive = (root, archive) => (commitAll(root), git(root, "archive", "-o", archive, "HEAD"));

const READERS = {
  disk: (files) => [newFileSystemReader(), writeTree(files)],
  memory: (files) => [newMemoryReader(files), "/"],
  tar: archived("a.tar", newTarReader, (root, archive) => tool(root, "tar", "cf", archive, ".")),
  "tar.gz": archived("a.tgz", newTarReader, (root, archive) => tool(root, "tar", "czf", archive, ".")),
  ...hasZip && { zip: archived("a.zip", newZipReader, (root, archive) => tool(root, "zip", "-qry", archive, ".")) },
  "git archive as zip": archived("a.zip", newZipReader, gitArchive),
  "git archive as tar.gz": archived("a.tar.gz", newTarReader, gitArchive),
  git(files) {
    const root = writeTree(files);
    commitAll(root);
    for (const path of Object.keys(files)) rmSync(join(root, path.split("/")[0]), { recursive: true, force: true });
    return [newGitReader("HEAD"), root];
  },
};

for (const [kind, open] of Object.entries(READERS)) {
  test(`the ${kind} reader lists, and reads by the URLs that it gives`, async () => {
    const [reader, root] = open(FILES);
    const { entries } = await reader.readDirectoryContents(root);
    const byName = Object.fromEntries(entries.map((entry) => [entry.name, entry]));
    assert.deepEqual(
      Object.keys(byName).sort(),
      [...new Set(Object.keys(FILES).map((path) => path.split("/")[0]))].sort(),
    );
    assert.deepEqual([byName.sub.type, byName["empty.txt"].type], ["directory", "file"]);
    assert.equal(await reader.readTextFromFile(byName["a #1%.txt"].url), "café\n");
    assert.equal(await reader.readTextFromFile(byName["wide.json"].url), '"wide"');
    assert.deepEqual(await reader.readBinaryFromFile(byName["bytes.bin"].url), BYTES);
    assert.equal((await reader.readDirectoryContents(byName.sub.url)).entries.length, 3);
  });

  test(`the ${kind} reader fails clearly`, async () => {
    const [reader, root] = open(FILES);
    await failure(reader.readTextFromFile(join(root, "missing.txt")), "NOT_FOUND");
    await failure(reader.readDirectoryContents(join(root, "missing")), "NOT_FOUND");
    await failure(reader.readTextFromFile(join(root, "sub")), "IO");
    await failure(reader.readDirectoryContents(join(root, "empty.txt")), "IO");
    await failure(reader.readTextFromFile(join(root, "bytes.bin")), "ENCODING");
    await assert.rejects(reader.readDirectoryContents(root, { signal: AbortSignal.abort(new Error("stop")) }), /stop/);
    await failure(
      load(root, { fileSystemReader: reader, limits: { fileBytes: 100_000 } }),
      "LIMIT",
      /^large\.txt: .*fileBytes/,
    );
    await failure(load(root, { fileSystemReader: reader, limits: { totalBytes: 150_000 } }), "LIMIT", /totalBytes/);
  });

  test(`a load through the ${kind} reader equals the directory`, async () => {
    const files = kind === "memory" ? FILES : { ...FILES, alias: link("sub"), "same.json": link("sub/z.json") };
    const [fileSystemReader, root] = open(files);
    assertSameJson(await load(root, { fileSystemReader }), await load(files));
    assert.deepEqual(await load(join(root, "sub"), { fileSystemReader }), [1, { k: 2 }]);
    if (kind === "memory") return;
    const [reader, escaping] = open({ "out.txt": link("../outside.txt") });
    await failure(load(escaping, { fileSystemReader: reader }), "LINK", /^out\.txt/);
  });
}

test("an archive's bytes can be given, and damage is a clear error", async () => {
  for (
    const [kind, newReader] of [["git archive as zip", newZipReader], ["tar.gz", newTarReader], ["tar", newTarReader]]
  ) {
    const bytes = readFileSync(READERS[kind](FILES)[1]);
    assert.equal((await load("/", { fileSystemReader: newReader(bytes) })).wide, "wide");
    await failure(
      load("/", { fileSystemReader: newReader(bytes.subarray(0, bytes.length >> 1)) }),
      "PARSE",
      /damaged or cut short/,
    );
    await failure(load("/", { fileSystemReader: newReader(new TextEncoder().encode("no archive")) }), "PARSE");
  }
});

test("the git reader gives each revision, and names one that is unknown", async () => {
  const root = writeTree({ "config/port.json": "1" });
  commitAll(root);
  git(root, "tag", "v1");
  writeFileSync(join(root, "config/port.json"), "2");
  commitAll(root);
  const at = (revision) => load(join(root, "config"), { fileSystemReader: newGitReader(revision) });
  assert.deepEqual([await at("v1"), await at("HEAD")], [{ port: 1 }, { port: 2 }]);
  await failure(at("v9"), "IO", /no revision "v9"/);
  await failure(() => newGitReader("--all"), "INVALID_ARGUMENT");
});

test("the memory reader reads what it lists below a relative path", async () => {
  const reader = newMemoryReader({ "sub/a.txt": "text" });
  assert.equal(await reader.readTextFromFile((await reader.readDirectoryContents("sub")).entries[0].url), "text");
});

test("a zip's names may be in DOS's code page, and a changed byte is noticed", async () => {
  const bytes = readFileSync(READERS["git archive as zip"]({ "cafX.txt": "stored" })[1]).toString("latin1");
  const loadWith = (from, to) => load("/", { fileSystemReader: newZipReader(latin1(bytes.replaceAll(from, to))) });
  assert.deepEqual(await loadWith("cafX", "caf\x82"), { café: "stored" });
  await failure(loadWith("stored", "stolen"), "IO", /wrong checksum/);
});

test("the memory reader takes a Map and bytes from another realm", async () => {
  const files = runInNewContext('new Map([["a.json", new Uint8Array([49])]])');
  assert.deepEqual(await loadObjectFromDirectory("/", { fileSystemReader: newMemoryReader(files) }), { a: 1 });
});
