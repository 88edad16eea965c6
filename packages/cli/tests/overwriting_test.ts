// No command destroys the only copy of somebody's work.
import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import {
  cliScript,
  commitAll,
  dirobjIn,
  git,
  isWindows,
  link,
  listTree,
  modeOf,
  needsGit,
  newPath,
  readText,
  readTree,
  startScript,
  until,
  visibleFiles,
  writeTree,
} from "./support.ts";
import { API, DASHBOARD, twoSplits } from "./two_splits.ts";

const keptIn = ({ stderr }) => /a copy is kept in (.*)/.exec(stderr)[1];

test("an unrelated document replaces no split without --force", async () => {
  const { home, dirobj, refused, write } = await twoSplits();
  write({ "flows.json": '[{"id": "a", "wires": []}, {"id": "b", "wires": []}]' });
  await dirobj(0, "split flows.json f");
  for (const text of ['{"message":"Unauthorized"}', "{}", "[]", '[{"title": 1}]']) {
    assert.match(await refused("split - d", text), /shares nothing.*--force/);
  }
  for (const text of ["[]", "[1, 2]", '[{"error": 401}]', '{"id": 1}']) await refused("split - f", text);
  await refused("split api.yaml d");
  await refused("split - d", "");
  await refused("split - d", "<html>Bad gateway</html>");
  await dirobj(0, "split api.yaml d --force");
  assert.equal((await dirobj(0, "join d")).stdout, API);
  assert(!visibleFiles(home).includes("d/title.json"));
});

test("a part is never split over its own split", async () => {
  const { refused } = await twoSplits();
  for (const line of ["split a/info.yaml a", "split a/paths/berths.yaml a --force"]) {
    assert.match(await refused(line), /is a part of this split.*--split/);
  }
});

test("a split in a project's directory spares the project's files", async () => {
  const home = writeTree({ "d.json": DASHBOARD });
  const dirobj = dirobjIn(home);
  await dirobj(0, "split d.json .");
  const before = readTree(writeTree({ "package.json": "{}", "src/x.json": "1", "docs/a.png": "" }, home));
  assert.match(
    (await dirobj(1, "split d.json .")).stderr,
    /package\.json, src\/x\.json, which no split wrote.*--force/,
  );
  assert.deepEqual(readTree(home), before);
  const kept = keptIn(await dirobj(0, "split d.json . --force"));
  assert.deepEqual(readTree(join(home, kept)), { "package.json": "{}", "src/x.json": "1" });
  assert.equal(readText(home, ".dirobj"), before[".dirobj"]);
});

for (
  const [stranger, glob] of [["README.md", "/cells/*/text=.md"], ["eslint.config.js", "/cells/*/text=.js"], [
    "name.js",
    "/cells/*/text=.js",
  ], ["eslint.config.js", "/*=.js"]]
) {
  test(`${stranger} stays, and is no part, under --extract ${glob}`, async () => {
    const text = '{"name":"n","cells":[{"id":"a","text":"one\\ntwo"}]}';
    const home = writeTree({ "f.json": text });
    const dirobj = dirobjIn(home);
    await dirobj(0, "split f.json f");
    writeTree({ [`f/${stranger}`]: "mine" }, home);
    for (const line of [`split f.json f --extract ${glob}`, "split f.json f", "split f.json f --extract /name=.mjs"]) {
      await dirobj(0, line);
      assert.equal(readText(home, "f", stranger), "mine");
      assert.equal((await dirobj(0, "join f")).stdout, text);
    }
  });
}

test("a string that is added by hand where others are extracted is a part", async () => {
  const home = writeTree({ "f.json": '{"scripts":{"a":"x()"}}' });
  await dirobjIn(home)(0, "split f.json f --extract /scripts/*=.js");
  writeTree({ "f/scripts/b.js": "y()", "f/c.js": "z()" }, home);
  assert.equal((await dirobjIn(home)(0, "join f")).stdout, '{"scripts":{"a":"x()","b":"y()"}}');
});

test("an older export wins, and the changes that it replaces are kept", async () => {
  const { home, dirobj, write } = await twoSplits();
  const changes = { "panels/cpu-usage.json": '{ "id": 1, "title": "Mine" }\n', "panels/tide.json": '{ "id": 3 }\n' };
  writeTree(changes, join(home, "d"));
  write({ "d.json": DASHBOARD.replace("Harbour", "Port") });
  // A preview is no agreement with the export.
  await dirobj(0, "join d -o preview.json");
  const before = readTree(home);
  assert.match((await dirobj(0, "split d.json d --dry-run")).stderr, /would replace changes.*cpu-usage/);
  assert.deepEqual(readTree(home), before);
  assert.deepEqual(readTree(join(home, keptIn(await dirobj(0, "split d.json d")))), changes);
  await dirobj(0, "join d --check d.json");
});

test("an older export that undoes a joined change keeps a copy of that", async () => {
  const { home, dirobj, write } = await twoSplits();
  for (const line of ["set d /panels/1/max 40", "set d /owner me", "join d -o d.json"]) await dirobj(0, line);
  write({ "d.json": DASHBOARD.replace("Harbour", "Port") });
  const kept = readTree(join(home, keptIn(await dirobj(0, "split d.json d"))));
  assert.match(kept["panels/ships-waiting.json"], /"max": 40/);
  assert.equal(kept["owner.json"], '"me"\n');
  assert(!("title.json" in kept));
});

test("a project's file is spared though a join has taken it for a part", async () => {
  const home = writeTree({ "d.json": DASHBOARD });
  const dirobj = dirobjIn(home);
  await dirobj(0, "split d.json .");
  writeTree({ "package.json": "{}" }, home);
  await dirobj(0, "join . -o d.json");
  writeTree({ "d.json": DASHBOARD }, home);
  assert.match((await dirobj(1, "split d.json .")).stderr, /package\.json, which no split wrote/);
});

test("a copy that is kept in a worktree outlives the worktree", needsGit, async () => {
  const [{ home }, other] = [await twoSplits(), newPath()];
  commitAll(home);
  git(home, "worktree", "add", "-q", other);
  writeTree({ "d/title.json": '"Mine"\n' }, other);
  const kept = keptIn(await dirobjIn(other)(0, "split d.json d"));
  git(home, "worktree", "remove", "--force", other);
  assert.deepEqual(readTree(kept), { "title.json": '"Mine"\n' });
});

test("output that will not load as it was meant is a warning", needsGit, async () => {
  const { home, dirobj, write } = await twoSplits();
  commitAll(home);
  assert.match((await dirobj(0, "join d --rev HEAD -o d/panels/old.json")).stderr, /is inside d/);
  write({ ".dirobj.json": '{"ignore": ["panels*"]}' });
  assert.match((await dirobj(0, "unpack d.json fresh")).stderr, /makes \/panels load as another value/);
});

test("a join wins, and the change that it replaces is kept", async () => {
  const { home, dirobj, write } = await twoSplits();
  for (const edited of [DASHBOARD.replace("20", "21"), "{ half a thought"]) {
    write({ "d.json": edited });
    assert.equal(readText(home, keptIn(await dirobj(0, "join d -o d.json"))), edited);
    assert.equal(readText(home, "d.json"), DASHBOARD);
  }
});

test("taking turns on either side gives no warning", async () => {
  const { dirobj, write } = await twoSplits();
  const quietly = async (line, input) => assert.doesNotMatch((await dirobj(0, line, input)).stderr, /warning/);
  await quietly("set d /panels/1/max 40");
  await quietly("join d -o d.json");
  write({ "d.json": DASHBOARD.replace("20", "41"), "export.json": DASHBOARD.replace("20", "42") });
  for (const line of ["split d.json d", "split export.json d", "join d -o d.json"]) await quietly(line);
  await quietly("split - d", DASHBOARD);
  await quietly("join d -o d.json");
});

test("the record never shows in git, and a clone without one keeps only what git lacks", needsGit, async () => {
  const origin = writeTree({ "other.txt": "" });
  commitAll(origin);
  await twoSplits(origin);
  assert.deepEqual(listTree(origin).filter((path) => /local|agreed/.test(path) && !path.startsWith(".git/")), []);
  commitAll(origin);
  const home = newPath();
  git(origin, "clone", "-q", ".", home);
  writeTree({ "d/title.json": '"Mine"\n', "d.json": DASHBOARD.replace("20", "21"), "a/openapi.yaml": "3.2.0\n" }, home);
  const dirobj = dirobjIn(home);
  assert.deepEqual(readTree(join(home, keptIn(await dirobj(0, "split d.json d")))), { "title.json": '"Mine"\n' });
  assert.equal((await dirobj(0, "join a -o api.yaml")).stderr, "");
  assert.doesNotMatch(git(home, "status", "--porcelain", "--ignored"), /^[?!]/m);

  const { home: later } = await twoSplits();
  commitAll(later);
  assert.doesNotMatch(git(later, "ls-files"), /local/);
});

test("join -o refuses another document, and a tree's own files", async () => {
  const { home, dirobj, refused, write } = await twoSplits();
  write({ "README.md": "# Ours\n", "notes.txt": "a\n" });
  for (const file of ["api.yaml", "README.md", "notes.txt", "a/info.yaml"]) {
    assert.match(await refused(`join d -o ${file}`), /shares nothing.*--force/);
  }
  if (!isWindows) write({ "alias.json": link("d/.dirobj.json") });
  for (const file of ["d/.dirobj.json", "d/panels/.dirobj", "a/.dirobj", ...isWindows ? [] : ["alias.json"]]) {
    for (const command of ["join d --force", "pack d --format json --force", "snapshot d"]) {
      assert.match(await refused(`${command} -o ${file}`), /own notes or settings/);
    }
  }
  await refused("join d -o d/.gitattributes");
  await refused("join d -o d/title.json --force");
  await refused("pack d.json api.yaml -o d.json");
  assert.equal(readText(home, keptIn(await dirobj(0, "join d -o api.yaml --force"))), API);
});

test("join --watch follows a new order, and keeps a change to its output", async () => {
  const { home, write } = await twoSplits();
  const watch = startScript(cliScript, ["join", "d", "-o", "d.json", "--watch"], { cwd: home });
  try {
    await watch.waitFor(/watching/);
    const edited = DASHBOARD.replace("20", "21");
    write({ "d.json": edited });
    const [first, cpu, ships] = readText(home, "d/panels/.dirobj").split("\n");
    write({ "d/panels/.dirobj": [first, ships, cpu].join("\n") });
    await until(() => /Ships[^]*CPU/.test(readText(home, "d.json")));
    await watch.waitFor(/kept in .*\n/);
    assert.equal(readText(home, keptIn({ stderr: watch.output })), edited);
  } finally {
    await watch.stop();
  }
});

test("the next run removes the temporary file of a killed one, and not that of a running one", async () => {
  const { home, dirobj, write } = await twoSplits();
  const running = `.dirobj-${process.ppid.toString(36).padStart(5, "0")}abcde`;
  write({ "out/.dirobj-k3j2h1g0f9": "half", [`out/${running}`]: "half", "site/.dirobj-k3j2h1g0f9": "half" });
  await dirobj(0, "join d -o out/d.json");
  await dirobj(0, "init site");
  assert.deepEqual(listTree(join(home, "out")), [running, "d.json"]);
  assert.deepEqual(listTree(join(home, "site")), [".dirobj.json", ".gitattributes"]);
});

test("what is made from a private file is private", { skip: isWindows && "needs modes" }, async () => {
  const { home, dirobj, write } = await twoSplits();
  write({ "secret.json": DASHBOARD.replace("20", "21") });
  fs.chmodSync(join(home, "secret.json"), 0o600);
  for (
    const line of [
      "split secret.json s",
      "join s -o s.json",
      "pack s -o p.json",
      "unpack secret.json u",
      "split secret.json d",
    ]
  ) {
    await dirobj(0, line);
  }
  const made = [
    ...["s", "u"].flatMap((root) => visibleFiles(join(home, root)).map((path) => `${root}/${path}`)),
    "s/.dirobj",
    "s/.dirobj.local/agreed.json",
  ];
  for (const path of [...made, "s.json", "p.json", "d/panels/ships-waiting.json"]) {
    assert.equal(modeOf(home, path), 0o600, path);
  }
  assert.equal(modeOf(home, "s/panels"), 0o700);
  await dirobj(0, "join a -o a.yaml");
  assert.equal(modeOf(home, "a.yaml"), modeOf(home, "api.yaml"));
});
