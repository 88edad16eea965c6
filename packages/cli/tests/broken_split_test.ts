// `join` lets no broken tree through, and `check` agrees with it.
import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { commitAll, dirobjIn, git, needsGit, newPath, readText, readTree, visibleFiles, writeTree } from "./support.ts";
import { API, conflict, DASHBOARD, twoSplits } from "./two_splits.ts";

const header = (layout) => `dirobj 2 object ${JSON.stringify({ layout })}\n`;

/** What happened, the files that it left in `a`, and what both commands must say. */
const BROKEN = [
  [
    "a conflict in a scalar",
    { "openapi.yaml": conflict("3.1.1", "3.2.0") },
    /openapi\.yaml:1:1: has git conflict markers; resolve/,
  ],
  [
    "a conflict that is half resolved",
    { "openapi.yaml": "3.1.1\n>>>>>>> other\n" },
    /openapi\.yaml:2:1: has git conflict/,
  ],
  [
    "a conflict in a mapping",
    { "info.yaml": conflict("title: A", "title: B") },
    /info\.yaml:1:1: has git conflict markers/,
  ],
  [
    "two files with one key",
    { "paths/%2Fberths.yaml": "get: {}\n" },
    /berths\.yaml.*same key as paths\/%2Fberths\.yaml/,
  ],
  ["two formats with one key", { "info.json": "{}" }, /info\.json.*same key as info\.yaml/],
  ["a key in _ and in a directory", {
    "_.yaml": "paths: {}\n",
    ".dirobj": 'dirobj 1 object\n"_" {"spread":true}\n"paths"\n',
  }, /_\.yaml.*same key as paths/],
  [
    "the same, with _ last",
    { "_.yaml": "paths: {}\n", ".dirobj": 'dirobj 1 object\n"paths"\n"_" {"spread":true}\n' },
    /paths.*same key as _\.yaml/,
  ],
  [
    "two keys for one file",
    { "paths/.dirobj": 'dirobj 1 object\n"berths" {"key":"/berths"}\n"berths" {"key":"/berths!"}\n' },
    /\.dirobj:3:1: line 2 gives "berths" the key "\/berths", and line 3 the key "\/berths!"/,
  ],
  [
    "two places for one file",
    { ".dirobj": 'dirobj 1 object\n"info"\n"paths"\n"info"\n' },
    /\.dirobj:4:1: names an entry again/,
  ],
  ["content in lineEnd", { ".dirobj": header({ lineEnd: "\nprivileged: true\n" }) }, /\.dirobj:1:1: .*"lineEnd"/],
  ["content in otherEnds", { ".dirobj": header({ otherEnds: { "#000000": "\nprivileged: true\n" } }) }, /"otherEnds"/],
  ["a value that is hidden by a later one", { ".dirobj": header({ start: "info: mine\n" }) }, /"start"/],
  [
    "the same in a key",
    { ".dirobj": `${header({})}"info" {"layout":{"as":"info: mine\\ninfo"}}\n` },
    /\.dirobj:2:1: .*"as"/,
  ],
  ["a vast lineEnd", { ".dirobj": header({ lineEnd: " ".repeat(100_000) }) }, /"lineEnd"/],
  ["a vast indent", { ".dirobj": header({ each: { indent: " ".repeat(100_000) } }) }, /"indent"/],
  ["an unknown encoding", { ".dirobj": header({ encoding: "klingon" }) }, /"encoding"/],
  ["an unknown field", { ".dirobj": header({ margins: "" }) }, /"margins"/],
  ["minified YAML", { ".dirobj": header({ minified: ":," }) }, /"minified"/],
];

for (const [name, files, pattern] of BROKEN) {
  test(`join and check refuse ${name}`, async () => {
    const { home, refused } = await twoSplits();
    writeTree(files, join(home, "a"));
    for (const line of ["join a -o api.yaml", "check a"]) {
      const said = await refused(line);
      assert.equal(said.split("\n").filter((row) => pattern.test(row)).length, 1, said);
      assert.doesNotMatch(said, /ignore/);
    }
  });
}

test("a split mends the layout in damaged notes", async () => {
  const { dirobj, write } = await twoSplits();
  write({ "a/.dirobj": header({ encoding: "klingon", each: { gap: "x: 1\n" } }) + '"openapi"\n"info"\n"paths"\n' });
  await dirobj(0, "split api.yaml a");
  assert.equal((await dirobj(0, "join a")).stdout, API);
});

test("markers in an extracted string are an error, unless the document had them", async () => {
  const text = JSON.stringify([{ id: "a", func: "a()\nb()" }, { id: "b", func: conflict("x", "y") }]);
  const home = writeTree({ "f.json": text });
  const dirobj = dirobjIn(home);
  await dirobj(0, "split f.json f --extract /*/func=.js");
  assert.deepEqual(await dirobj(0, "join f"), { status: 0, stdout: text, stderr: "" });
  await dirobj(0, "check f --strict");
  for (const id of ["a", "b"]) {
    fs.appendFileSync(join(home, `f/${id}/func.js`), `\n${conflict("c()", "d()")}`);
    assert.match((await dirobj(1, "join f")).stderr, new RegExp(`${id}/func\\.js:.*--keep-markers`));
  }
  await dirobj(1, "check f");
  // This is also how a split of an earlier release, which noted no markers, comes to have the note.
  await dirobj(0, "split - f", (await dirobj(0, "join f --keep-markers")).stdout);
  await dirobj(0, "check f --strict");
});

test("a conflict with longer markers is an error too, and a lost .dirobj is a warning", async () => {
  const { home, dirobj, refused, write } = await twoSplits();
  write({ "a/openapi.yaml": "<<<<<<<<< HEAD\n3.1.1\n=========\n3.2.0\n>>>>>>>>> other\n" });
  assert.match(await refused("join a"), /openapi\.yaml:1:1: .*conflict markers/);
  fs.rmSync(join(home, "d/panels/.dirobj"));
  assert.match((await dirobj(0, "join d")).stderr, /panels: has lost its \.dirobj/);
});

test("markers that any tree takes into a value are a warning", async () => {
  const dirobj = dirobjIn(writeTree({ "t/a.txt": conflict("x", "y"), "t/b.yaml": conflict("1", "2") }));
  assert.match((await dirobj(0, "pack t")).stderr, /a\.txt:1:1: has git conflict.*\n.*b\.yaml:1:1: has git conflict/);
  await dirobj(0, "check t");
  await dirobj(1, "check t --strict");
});

test("no hint says to ignore a conflicted file, or a broken part", async () => {
  const { dirobj, refused, write } = await twoSplits();
  write({ "d/title.json": "{", "t/a.json": conflict("1", "2"), "u/a.json": "{" });
  for (const line of ["pack d", "join d", "set d /title x", "get . /d", "pack t", "init d"]) {
    assert.doesNotMatch(await refused(line), /ignore/);
  }
  assert.doesNotMatch((await dirobj(1, "init t")).stderr, /ignore/);
  assert.match(await refused("pack u"), /--ignore/);
});

test("set names a new part as split does", async () => {
  const { home, dirobj } = await twoSplits();
  await dirobj(0, ["set", "a", "/paths/~1tides", '{"get": {}}']);
  await dirobj(0, ["set", "a", "/paths/~1berths~1", '{"get": {}}']);
  await dirobj(0, ["set", "d", "/panels/-", '{"id": 3, "title": "Tide"}']);
  await dirobj(0, ["set", "d", "/panels/-", '{"id": 4, "title": "Tide"}']);
  const { home: other, dirobj: there, write } = await twoSplits();
  write({ "api.yaml": (await dirobj(0, "join a")).stdout });
  await there(0, "split api.yaml a");
  assert.deepEqual(visibleFiles(join(home, "a")), visibleFiles(join(other, "a")));
  assert.deepEqual(visibleFiles(join(home, "d/panels")), [
    "cpu-usage.json",
    "ships-waiting.json",
    "tide-3.json",
    "tide-4.json",
  ]);
});

test("a part that git ignores is a warning at the split, and in the clone", needsGit, async () => {
  const origin = writeTree({ ".gitignore": "build\ntmp/\n", "c.yaml": "name: x\nbuild:\n  a: {k: 1}\n  b: {k: 2}\n" });
  commitAll(origin);
  assert.match((await dirobjIn(origin)(0, "split c.yaml c")).stderr, /warning: build\/a\.yaml: git ignores this/);
  assert.doesNotMatch((await dirobjIn(origin)(0, "split c.yaml tmp")).stderr, /warning/);
  commitAll(origin);
  const home = newPath();
  git(origin, "clone", "-q", ".", home);
  const dirobj = dirobjIn(home);
  for (const leftover of [{}, { "c/build/output.o": "" }]) {
    writeTree(leftover, home);
    for (const line of ["join c", "check c"]) {
      assert.match((await dirobj(0, line)).stderr, /\.dirobj:3:1: the part "build" is missing/);
    }
  }
  await dirobj(1, "check c --strict");
});

test("a renamed part is a warning that says how to keep its place and its key", async () => {
  const { home, dirobj, write } = await twoSplits();
  fs.renameSync(join(home, "a/paths/berths-name.yaml"), join(home, "a/paths/berth.yaml"));
  fs.renameSync(join(home, "d/panels/cpu-usage.json"), join(home, "d/panels/cpu.json"));
  assert.match((await dirobj(0, "join a")).stderr, /"berths-name" is missing.*berth\.yaml.*put "berth" on this line/);
  assert.match((await dirobj(0, "check d")).stderr, /"cpu-usage" is missing.*cpu\.json.*its place/);
  write({ "a/paths/.dirobj": readText(home, "a/paths/.dirobj").replace('"berths-name"', '"berth"') });
  assert.deepEqual(await dirobj(0, "join a"), { status: 0, stdout: API, stderr: "" });
});

test("an unlisted directory with nothing to load is no member", async () => {
  const { home, dirobj, write } = await twoSplits();
  write({ "d/panels/b/.DS_Store": "", "d/panels/img/a.png": "", "d/empty/": "" });
  const before = readTree(join(home, "d"));
  assert.equal((await dirobj(0, "join d")).stdout, DASHBOARD);
  assert.equal((await dirobj(0, "ls d /panels")).stdout, "0\n1\n");
  await dirobj(0, "diff d d.json");
  await dirobj(0, "split d.json d");
  assert.deepEqual(readTree(join(home, "d")), before);
  await dirobj(0, ["set", "d", "/panels/-", '{"title": "New"}']);
  assert.equal((await dirobj(0, "get d /panels/2/title --raw")).stdout, "New\n");
});

test("a split takes no value that its document cannot hold", async () => {
  const { dirobj, refused, write } = await twoSplits();
  write({ "c.toml": "[a]\nx = 1\n" });
  await dirobj(0, "split c.toml c");
  write({ "c/j.json": '{"k": 1}' });
  for (const line of ["set c /z null", "set c /z [null]", "set c /j/k null", "set c /a null"]) {
    assert.match(await refused(line), /TOML/);
  }
  await dirobj(0, "set c /z 1");
  await dirobj(0, "join c");
});

test("init leaves a split's rules alone, and rules from above do not reach it", async () => {
  const { home, dirobj, refused, write } = await twoSplits();
  write({ "a/README.md": "# About\n", "a/paths/notes.md": "n", "page.md": "p" });
  const settings = readText(home, "a/.dirobj.json");
  for (const line of ["init a", "init ."]) await dirobj(0, line);
  await refused("init a/paths");
  assert.equal(readText(home, "a/.dirobj.json"), settings);
  assert.equal((await dirobj(0, "join a")).stdout, API);
  assert.equal((await dirobj(0, "ls . /a")).stdout, "openapi\ninfo\npaths\n");
});

test("check finds the splits in a tree, and takes a document beside its split for one value", async () => {
  const { dirobj, write } = await twoSplits();
  assert.deepEqual(await dirobj(0, "check . --strict"), { status: 0, stdout: "", stderr: "no problems\n" });
  write({ "m/w.json": DASHBOARD });
  await dirobj(0, "split m/w.json m/w");
  write({ "m/w/panels/twin.json": '{"id": 1}' });
  const { stdout, stderr } = await dirobj(1, "check m");
  assert.equal(stdout, (await dirobj(1, "check m/w")).stdout);
  assert.match(stdout, /^m\/w\/panels\/twin\.json:1:1: has the same id/);
  assert.match(stderr, /m\/w\.json: differs from its split/);
});

test("a clone with core.autocrlf is up to date, and extracted strings keep their bytes", needsGit, async () => {
  const { home: origin, dirobj, write } = await twoSplits();
  const flows = JSON.stringify(
    ["a\nb\n", "a\r\nb\r\n", "a\r\nb\n", "\ufeffa\nb", "a\rb\n"].map((func, id) => ({ id, func })),
  );
  write({ "f.json": flows });
  await dirobj(0, "split f.json f --extract /*/func=.js");
  git(origin, "init", "-q");
  git(origin, "config", "core.autocrlf", "true");
  commitAll(origin);
  const home = newPath();
  git(origin, "clone", "-q", "-c", "core.autocrlf=true", ".", home);
  assert.match(readText(home, "d.json"), /\r\n/);
  for (const line of ["join d --check d.json", "join f --check f.json"]) await dirobjIn(home)(0, line);
  assert.equal((await dirobjIn(home)(0, "join f")).stdout, flows);

  const { refused, write: change } = await twoSplits();
  change({ "d.json": DASHBOARD.replaceAll("\n", "\r\n") });
  assert.match(await refused("join d --check d.json"), /only its line ends differ: it has CRLF, and the join has LF/);
});

for (
  const [name, text] of [
    ["t.yaml", "%TAG !h! tag:x,2031:\n---\nberths:\n  - name: !h!quay north\n  - name: b\n"],
    ["n.toml", "\n"],
    ["e.toml", ""],
    ["c.toml", "# Nothing yet.\n"],
  ]
) {
  test(`${JSON.stringify(text)} splits as ${name}`, async () => {
    const dirobj = dirobjIn(writeTree({ [name]: text }));
    await dirobj(0, `split ${name} parts`);
    assert.equal((await dirobj(0, "join parts")).stdout, text);
  });
}
