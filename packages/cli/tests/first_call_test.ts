import assert from "node:assert/strict";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { commitAll, dirobjIn, hasGit, readText, writeTree } from "./support.ts";

test("every command that reads a tree says which data it skipped, in terms of flags", async () => {
  const dirobj = dirobjIn(
    writeTree({ "config/a.yaml": "1", "config/b.yaml": "2", "site/a.json": "1", "site/p/a.md": "x", "s/key": "k" }),
  );
  assert.match((await dirobj(0, "config")).stderr, /^warning: a\.yaml: 2 data files.*"dirobj pack config"[^\n]*\n$/);
  assert.equal((await dirobj(0, "config -j .json")).stderr, "");
  for (const line of ["get site /p", "ls site /p", "types site", "check site", "diff site site"]) {
    assert.match((await dirobj(0, line)).stderr, /site\/p\/a\.md: this file was skipped;.*"dirobj init"/, line);
  }
  assert.match((await dirobj(0, ["get", "site", "s", ""])).stderr, /s\/key: .*pass --text ""/);
});

test(
  "the settings above a directory or a file apply, in a revision too",
  { skip: !hasGit && "needs git" },
  async () => {
    const home = writeTree({ "content/posts/a.md": "---\nbody: b\n---\nx", "content/c/t.json": '{"k": 1} // c' });
    const dirobj = dirobjIn(home);
    await dirobj(0, "init content");
    commitAll(home);
    for (
      const line of ["content/posts /a/content", "content/posts/a.md /content", "content/posts /a/content --rev HEAD"]
    ) {
      assert.equal((await dirobj(0, `get ${line} --raw`)).stdout, "x\n");
    }
    await dirobjIn(join(home, "content/posts"))(0, "set . /a/body c");
    await dirobj(0, "set content/c/t.json /k 2");
    assert.equal(
      readText(home, "content/posts/a.md") + readText(home, "content/c/t.json"),
      '---\nbody: c\n---\nx{"k": 2} // c',
    );
  },
);

test("get gives null for a file of comments, and suggests the key that was meant", async () => {
  const dirobj = dirobjIn(
    writeTree({ "c.yaml": "# c\n", "config/db.yaml": "port: 1\npool: {size: 2}\n", "config/mail.json": "{}" }),
  );
  for (const line of [["get", "c.yaml", ""], "pack c.yaml"]) assert.equal((await dirobj(0, line)).stdout, "null\n");
  assert.match((await dirobj(1, "get config /db/prot")).stderr, /did you mean \/db\/port\?/);
  assert.match((await dirobj(1, "unset config /db/pol/szie")).stderr, /did you mean \/db\/pool\/size\?/);
  assert.match((await dirobj(1, "get config /mial/host")).stderr, /did you mean \/mail\/host\?/);
  assert.doesNotMatch((await dirobj(1, "get config /db/user")).stderr, /did you mean/);
});

test("pack takes files as layers, with the options of layers as flags", async () => {
  const dirobj = dirobjIn(writeTree({ "a.yaml": "port: 1\nold: 2\nhosts: [x]\n", "b.yaml": "old: null\n" }));
  const pack = async (flags) => (await dirobj(0, `pack a.yaml b.yaml --indent 0 ${flags}`)).stdout;
  assert.equal(await pack(""), '{"port":1,"old":null,"hosts":["x"]}\n');
  const variables = { QUAY_PORT: "", QUAY_HOSTS: "y,z" };
  Object.assign(process.env, variables);
  try {
    assert.match((await dirobj(1, "pack a.yaml --env QUAY")).stderr, /--env-separator ,\n.*--env-skip-empty/);
    assert.equal(
      await pack("--null-removes --env QUAY --env-skip-empty --env-separator ,"),
      '{"port":1,"hosts":["y","z"]}\n',
    );
  } finally {
    for (const name of Object.keys(variables)) delete process.env[name];
  }
});

test("show has flags for exact text and for hidden entries", async () => {
  const dirobj = dirobjIn(writeTree({ "t/a.txt": "hi\n", "t/.b.json": "1" }));
  assert.deepEqual(JSON.parse((await dirobj(0, "t -f json")).stdout), { a: "hi" });
  assert.deepEqual(JSON.parse((await dirobj(0, "t -f json --exact-text --hidden")).stdout), { ".b": 1, a: "hi\n" });
});
