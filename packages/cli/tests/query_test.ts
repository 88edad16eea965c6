import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import {
  cliScript,
  commandIn,
  commandLine,
  dirobjIn,
  exec,
  isWindows,
  readText,
  readTree,
  startScript,
  writeTree,
} from "./support.ts";

const FILES = {
  "k/db.toml": '[spec]\ntag = "1.9"\nreplicas = 1 # one writer\n',
  "k/web.yaml": "spec:\n  tag: 1.90\n  # for the peak\n  replicas: 2\n  port: 80\n",
};

function setUp(more = {}) {
  const home = writeTree({ ...FILES, ...more });
  return { home, dirobj: dirobjIn(home) };
}

test("get and explain list the matches of a JSONPath", async () => {
  const { dirobj } = setUp();
  assert.equal((await dirobj(0, "get k $..tag")).stdout, '[\n  "1.9",\n  1.90\n]\n');
  assert.equal((await dirobj(0, "get k $..tag --raw --pointers")).stdout, "/db/spec/tag\t1.9\n/web/spec/tag\t1.90\n");
  assert.equal((await dirobj(0, "get k/db.toml $.* --raw")).stdout, '{"tag":"1.9","replicas":1}\n');
  const { stdout } = await dirobj(0, "get k $..port --pointers");
  assert.deepEqual(JSON.parse(stdout), [{ pointer: "/web/spec/port", value: 80 }]);
  assert.match((await dirobj(0, "explain k $..port")).stdout, /^\/web\/spec\/port = 80\n {2}from k.web\.yaml:5:9\n$/);
  const none = await dirobj(0, "get k $.none");
  assert.deepEqual([none.stdout, none.stderr], ["[]\n", "warning: $.none: matches nothing\n"]);
  for (const path of ["$[?@.tag==web]", ".spec.tag"]) {
    assert.match((await dirobj(2, `get k ${path}`)).stderr, /JSONPath/);
  }
});

test("set and unset change each match, and no match is an error", async () => {
  const { home, dirobj } = setUp();
  assert.match((await dirobj(0, "set k $..replicas 3 --dry-run")).stdout, /^\+replicas = 3[^]*^\+ {2}replicas: 3/m);
  for (const line of ["set k $..none 1", "unset k $..none", "mv k $..none x"]) {
    assert.match((await dirobj(1, line)).stderr, /matches nothing; pass --allow-empty/);
    await dirobj(0, `${line} --allow-empty`);
  }
  assert.match((await dirobj(1, "set k /web/spec/prot 1 --existing")).stderr, /did you mean \/web\/spec\/port/);
  assert.deepEqual(readTree(home), FILES);
  await dirobj(0, "set k $..tag 2.10 --comment pinned");
  await dirobj(0, "unset k $.*[?@.port==80].replicas");
  assert.deepEqual(readTree(home), {
    "k/db.toml": '[spec]\n# pinned\ntag = "2.10"\nreplicas = 1 # one writer\n',
    "k/web.yaml": "spec:\n  # pinned\n  tag: 2.10\n  port: 80\n",
  });
});

test("a change that matches nothing leaves a file of comments as it is", async () => {
  const { home, dirobj } = setUp({ "empty.yaml": "# later\n" });
  await dirobj(0, "set empty.yaml $..a 1 --allow-empty");
  assert.equal(readText(home, "empty.yaml"), "# later\n");
});

test("a pointer with a star is told of the JSONPath, unless there is such a key", async () => {
  const { dirobj } = setUp();
  assert.match((await dirobj(1, "get k /*/spec")).stderr, /'\$\.\*\.spec'/);
  assert.match((await dirobj(0, "set k /*/spec/0/a-b 3")).stderr, /^warning: .*'\$\.\*\.spec\[0\]\["a-b"\]'/);
  assert.doesNotMatch((await dirobj(0, "set k /*/other 3")).stderr, /warning/);
});

test("mv renames a key in many files, and leaves skipped files and taken keys alone", async () => {
  const { home, dirobj } = setUp({ "k/old.ini": "a=1\n" });
  assert.match((await dirobj(1, "mv k $..replicas tag")).stderr, /is there already; pass --force/);
  assert.match((await dirobj(1, "mv k /db/spec /old/spec")).stderr, /leads into old\.ini/);
  await dirobj(0, "mv k $..replicas count");
  for (const [path, text] of Object.entries(FILES)) {
    assert.equal(readText(home, path), text.replace("replicas", "count"));
  }
});

test("a change to a split gives the bytes that it gives to the document", async () => {
  const { home, dirobj } = setUp();
  await dirobj(0, "split k/web.yaml parts --depth 2");
  for (const line of ["set @ /spec/port 80 --comment open", "mv @ $..replicas count", "mv @ /spec/count /count"]) {
    for (const target of ["parts", "k/web.yaml"]) await dirobj(0, line.replace("@", target));
    assert.equal((await dirobj(0, "join parts")).stdout, readText(home, "k/web.yaml"));
  }
  assert.equal(readText(home, "k/web.yaml"), "spec:\n  tag: 1.90\n  # open\n  port: 80\n# for the peak\ncount: 2\n");
});

test("patch takes what diff prints, and a patch in any format, even inside the tree", async () => {
  const { home, dirobj } = setUp({
    "a.yaml": "- id: 1 # one\n- id: 2 # two\n",
    "b.json": '[{"id": 0, "n": 1.10}, {"id": 2}, {"id": 1, "big": 9007199254740993}]',
    "k/fix.toml": "web.spec.port = 81\n",
  });
  await dirobj(0, "patch a.yaml -", (await dirobj(1, "diff a.yaml b.json --patch")).stdout);
  assert.match(readText(home, "a.yaml"), /1\.10\n- id: 2 # two\n- id: 1 # one\n {2}big: 9007199254740993\n$/);
  assert.equal((await dirobj(0, "diff a.yaml b.json --patch")).stdout, "[]\n");
  await dirobj(0, "patch k k/fix.toml");
  assert.equal(readText(home, "k/web.yaml"), FILES["k/web.yaml"].replace("80", "81"));
  assert.match((await dirobj(2, "patch k b.json")).stderr, /b\.json: operation 1: "op"/);
  assert.match((await dirobj(2, "patch k k/fix.toml --type overlay")).stderr, /fix\.toml: "overlay"/);
});

test("Ctrl-C stops an endless query, and the tree is whole", { skip: isWindows && "needs signals" }, async () => {
  const endless = "$..[?count($..[?count($..[?count($..*) > 0]) > 0]) > 0]";
  // The warning of the second action shows that the third has been reached.
  const actions = [
    { target: "$..port", update: 1 },
    ...["$.none", endless].map((target) => ({ target, remove: true })),
  ];
  const { home } = setUp({
    "k/list.json": JSON.stringify([...Array(2000).keys()]),
    "slow.json": JSON.stringify({ overlay: "1.1.0", info: { title: "t", version: "1" }, actions }),
  });
  const before = readTree(home);
  const running = startScript(cliScript, ["patch", "k", "slow.json"], { cwd: home });
  await running.waitFor(/action 2/);
  assert.equal(await running.stop("SIGINT"), "SIGINT");
  assert.deepEqual(readTree(home), before);
});

test("a directory named patch is still shown", async () => {
  const { dirobj } = setUp({ "patch/a.yml": "b: 1", "fix.json": '{"a": {"b": 2}}' });
  await dirobj(0, "patch patch fix.json");
  assert.deepEqual(JSON.parse((await dirobj(0, "patch -y .yml -f json")).stdout), { a: { b: 2 } });
});

test("the help is grouped by task, and every page of it fits 80 columns", async () => {
  const { dirobj } = setUp();
  const { stdout } = await dirobj(0, "--help");
  assert.match(stdout, /^Read values:\n {2}get /m);
  const names = Array.from(stdout.matchAll(/^ {2}(\w+) [<[]/gm), ([, name]) => name).filter((name) => name !== "help");
  assert(names.includes("mv"));
  for (const name of ["", ...names]) {
    assert.deepEqual((await dirobj(0, `${name} --help`)).stdout.split("\n").filter((line) => line.length > 80), []);
  }
});

test("completion offers commands, flags and choices, and else leaves files to the shell", () => {
  const dirobj = commandIn(writeTree({}));
  const offers = (...words) => dirobj(0, ["complete", "--", ...words]).stdout.replace(/\t.*/g, "").trim().split("\n");
  assert.deepEqual(offers("pa"), ["pack", "patch", ":4"]);
  assert.deepEqual(offers("set", "k", "--exi"), ["--existing", ":4"]);
  assert.deepEqual(offers("pack", "--format", "y"), ["yaml", ":4"]);
  assert.deepEqual(offers("pack", ""), [":0"]);
  assert.match(dirobj(0, "complete bash").stdout, /complete -F \w+ dirobj\n+compopt -o default dirobj\n$/);
  dirobj(2, "complete csh");
});

test("on a terminal, a split says at once that it has started", {
  skip: process.platform !== "linux" && "needs Linux's script",
}, () => {
  const line = commandLine(cliScript, ["split", "k/web.yaml", "parts"]).flat().map((word) => `'${word}'`).join(" ");
  const options = { cwd: setUp().home, env: { ...process.env, TERM: "xterm" }, input: "" };
  assert(
    exec("script", ["-qec", line, "/dev/null"], options).stdout.includes("cutting k/web.yaml into parts...\r\x1b[K"),
  );
});
