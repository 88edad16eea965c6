// Layers of variables, values and files, and a value that follows them.
import { Loaders, loadWithSources } from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import { newMemoryReader } from "@dirobj/directory-to-object/memory";
import { loadAndWatch } from "@dirobj/directory-to-object/watch";
import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { test } from "node:test";
import { z } from "zod";
import { failure, load, newPath, testEachWay, until, writeTree } from "./support.ts";

const BASE = {
  "db.yaml":
    'maxSize: 5\npin: "1"\nssl: false\nhosts: [a, b]\nspare: null\npool: {min: 1, max: 2}\npassword: !secret db\n',
  "log.json": '{"file_name": "x", "sinks": [{"to": "a", "level": 1}]}',
};
const base = { directory: "/", fileSystemReader: newMemoryReader(BASE) };
const env = (variables) => ({ env: "APP_", variables });

testEachWay("a variable sets the key that is there, as the type that is there", async (load) => {
  const layers = [
    writeTree(BASE),
    env({
      APP_DB__MAX_SIZE: " 010",
      APP_DB__PIN: "0123",
      APP_DB__SSL: "TRUE",
      APP_DB__HOSTS__1: "c",
      APP_DB__HOSTS__2: "d",
      APP_DB__SPARE: "7",
      APP_DB__POOL: '{"max": 9}',
      APP_DB__PASSWORD: "plum",
      APP_DB__IDLE_TIME: "30",
      APP_LOG__FILE_NAME: "",
      APP_LOG__MAX_AGE: "1",
      APP_LOG__SINKS__0__LEVEL: "-.5",
      APP_UNSET: undefined,
      OTHER: "1",
    }),
  ];
  const expected = {
    db: {
      maxSize: 10,
      pin: "0123",
      ssl: true,
      hosts: ["a", "c", "d"],
      spare: "7",
      pool: { min: 1, max: 9 },
      password: "plum",
      idleTime: "30",
    },
    log: { file_name: "", sinks: [{ to: "a", level: -0.5 }], max_age: "1" },
  };
  assert.deepEqual(await load(layers), expected);
  assert.deepEqual(await load(layers, { objectMergeFunction: (_, later) => later }), expected);
  assert.deepEqual(await load(layers, { at: "/db" }), expected.db);
  assert.equal(await load(layers, { at: "/log/max_age" }), "1");
});

test("a bad variable is an error that names it, and never its text", async () => {
  const variables = {
    APP_DB__MAX_SIZE: "hunter2",
    APP_DB__SSL: "hunter2",
    APP_DB__HOSTS: "hunter2",
    APP_DB__POOL: '{"hunter2"',
    APP_DB__POOL__MIN: "9007199254740993",
    APP_DB__PIN__X: "hunter2",
    APP_LOG__SINKS__7: "hunter2",
    APP_LOG____X: "hunter2",
    APP_TWO__A_B: "hunter2",
  };
  const { errors, message } = await failure(
    load([base, { value: { two: { aB: 1, a_b: 2 } } }, env(variables)]),
    "VALUE",
  );
  assert.deepEqual(errors.map(({ path }) => path).sort(), Object.keys(variables).sort());
  assert.doesNotMatch(message, /hunter2|900719/);
  assert.match(message, /^APP_TWO__A_B: \/two has two keys that fit, "aB" and "a_b"/m);
  await failure(
    load([base, env({ APP_DB__MAXSIZE: "1", APP_DB__MAX_SIZE: "2" })]),
    "CLASH",
    /APP_DB__MAX_SIZE: .*APP_DB__MAXSIZE/,
  );
});

test("sourceOf and a schema blame the variable for its value, and the file for the rest", async () => {
  const layers = [base, env({ APP_DB__MAX_SIZE: "77", APP_LOG__SINKS__0__LEVEL: "2" })];
  const { sourceOf } = await loadWithSources(layers, { loaders: allLoaders });
  assert.deepEqual(sourceOf("/db/maxSize"), {
    path: "APP_DB__MAX_SIZE",
    overridden: [{ path: "/db.yaml", line: 1, column: 10 }],
  });
  assert.deepEqual(["/db", "/log/sinks/0/to", "/log/sinks/0/level"].map((at) => sourceOf(at).path), [
    "/db.yaml",
    "/log.json",
    "APP_LOG__SINKS__0__LEVEL",
  ]);
  const schema = z.object({ db: z.object({ maxSize: z.number().max(9), user: z.string() }) });
  const error = await failure(load(layers, { schema }), "SCHEMA");
  assert.deepEqual([error, ...error.errors].map(({ path, pointer }) => `${path} ${pointer}`), [
    "APP_DB__MAX_SIZE /db/maxSize",
    "APP_DB__MAX_SIZE /db/maxSize",
    "/db.yaml /db/user",
  ]);
});

test("values, files and mounted directories are layers, each with its own loaders", async () => {
  const defaults = Object.freeze({ port: 80, tls: Object.freeze({ since: new Date(0) }) });
  const home = writeTree({
    "app.toml": "port = 81",
    "blank.yaml": "# nothing",
    "secrets/token": "t\n",
    "secrets/broken/.dirobj": "",
  });
  const layers = [
    { value: defaults, name: "defaults" },
    { file: `${home}/app.toml` },
    { file: `${home}/blank.yaml` },
    { file: `${home}/none.json`, optional: true },
    { directory: `${home}/secrets`, under: "/tls/secrets", loaders: [Loaders.textFile({ extension: "" })] },
    { value: { port: undefined, debug: true } },
    { ...env({ APP_SINCE: "2031-03-09" }), under: "/tls" },
  ];
  const options = { loaders: allLoaders, ignore: "broken" };
  const { value, sourceOf } = await loadWithSources(layers, options);
  assert.deepEqual(value, { port: 81, tls: { since: new Date("2031-03-09"), secrets: { token: "t" } }, debug: true });
  assert.deepEqual(sourceOf("/port").overridden, [{ path: "defaults" }]);
  assert.deepEqual([sourceOf("/tls/secrets/token").path, sourceOf("/debug").path], [
    `${home}/secrets/token`,
    "<value>",
  ]);
  assert.deepEqual([await load(layers, { at: "/tls/secrets/token" }), await load(layers, { at: "/port" })], ["t", 81]);
  for (const layer of [{ value: 5 }, { env: 5 }, { value: {}, under: "x" }, {}]) {
    await failure(load([layer]), "INVALID_ARGUMENT");
  }
});

test("a live value follows files and directories over other layers, and stays good through a broken save", async () => {
  const home = writeTree({ "app.json": '{"port": 1}', "mounted/a.json": "1" });
  const [changes, errors] = [[], []];
  const config = await loadAndWatch([
    base,
    { file: `${home}/app.json` },
    { file: `${home}/later.yaml`, optional: true },
    { directory: `${home}/mounted`, under: "/m" },
    env({ APP_DB__PIN: "2" }),
  ], {
    loaders: allLoaders,
    onChange: (_, changed) => changes.push(...changed),
    onError: (error) => errors.push(error),
  });
  try {
    assert.deepEqual([config.current.port, config.current.db.pin], [1, "2"]);
    writeTree({ "app.json": '{"port": 2}' }, home);
    await until(() => config.current.port === 2);
    renameSync(`${writeTree({ "a": '\n{"port": 3}' })}/a`, `${home}/app.json`);
    await until(() => config.current.port === 3);

    writeTree({ "mounted/a.json": "\n\n{", "app.json": '\n\n\n{"port": 4}' }, home);
    await until(() => errors.length > 0);
    assert.deepEqual([config.error, config.current.port, config.sourceOf("/port").line, config.sourceOf("/m/a").line], [
      errors[0],
      3,
      2,
      1,
    ]);
    writeTree({ "mounted/a.json": "\n5" }, home);
    await until(() => config.current.m.a === 5);
    assert.deepEqual([config.error, config.sourceOf("/m/a").line], [undefined, 2]);
    writeTree({ "later.yaml": "port: 6" }, home);
    await until(() => changes.length === 5);
    assert.deepEqual([config.current.port, changes], [6, ["/port", "/port", "/port", "/m/a", "/port"]]);
  } finally {
    await config.close();
  }
  await failure(loadAndWatch(newPath()), "NOT_FOUND");
});
