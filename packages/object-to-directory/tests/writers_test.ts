// One contract, for every writer.
import { newFileSystemReader } from "@dirobj/directory-to-object/factories";
import { newMemoryReader } from "@dirobj/directory-to-object/readers";
import { storeObjectToDirectory } from "@dirobj/object-to-directory";
import { newDirectoryCreator, newFileWriter } from "@dirobj/object-to-directory/factories";
import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { assertSameJson, brief, failure, isWindows, load, modeOf, newPath } from "./support.ts";

const WRITERS = {
  disk: () => [newFileWriter(), newFileSystemReader(), pathToFileURL(newPath())],
  memory(writer = newMemoryWriter()) {
    return [writer, newMemoryReader(writer.files), new URL("memory:/tree")];
  },
};

for (const [kind, open] of Object.entries(WRITERS)) {
  test(`the ${kind} writer creates and replaces texts and bytes, and honours a signal`, async () => {
    const [writer, reader, root] = open();
    const file = new URL(`${root}/a/b%20%23/c`);
    await writer.createDirectory(new URL(".", file), { recursive: true });
    await writer.writeTextToFile(file, "a long café");
    assert.equal(await reader.readTextFromFile(file), "a long café");
    await writer.writeBinaryToFile(file, new Uint8Array([9, 0, 255]).subarray(1));
    await assert.rejects(
      writer.writeTextToFile(file, "late", { signal: AbortSignal.abort(new Error("stop")) }),
      /stop/,
    );
    assert.deepEqual(await reader.readBinaryFromFile(file), new Uint8Array([0, 255]));
  });

  test(`a store through the ${kind} writer reports, prunes and loads back`, async () => {
    const [fileWriter, fileSystemReader, root] = open();
    await storeObjectToDirectory(root, { a: 1, b: 2, c: 3 }, { fileWriter });
    const report = await storeObjectToDirectory(root, { b: 5, a: 1 }, { fileWriter, prune: true });
    assert.deepEqual(brief(report), {
      created: [".dirobj"],
      updated: ["b.json"],
      removed: ["c.json"],
      unchanged: ["a.json"],
    });
    assertSameJson(load(root, { fileSystemReader }), { b: 5, a: 1 });
  });
}

test("on disk, modes are set and failures are clear", { skip: isWindows && "Windows has no modes" }, async () => {
  const root = newPath();
  await failure(newFileWriter().writeTextToFile(`${root}/a`, ""), "NOT_FOUND");
  await newDirectoryCreator().createDirectory(root, { mode: 0o700 });
  await failure(newDirectoryCreator().createDirectory(root), "IO", /already exists/);
  await newFileWriter().writeTextToFile(`${root}/a`, "", { mode: 0o640 });
  assert.deepEqual([modeOf(root), modeOf(root, "a")], [0o700, 0o640]);
});
