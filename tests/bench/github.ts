// GitHub's API description, 13 MB, which scripts/bench.ts fetches.
import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { newPath, readText, writeTree } from "../support/files.ts";
import { cliScript, exec, runScript, runtime } from "../support/runtime.ts";
import { race, report } from "./measure.ts";

export const DOCUMENT = resolve(".cache/bench/package/generated/api.github.com.json");
const REDOCLY = resolve(".cache/bench/node_modules/@redocly/cli/bin/cli.js");

const assertSame = (actual, expected) =>
  assert(JSON.stringify(actual) === JSON.stringify(expected), "the document has changed");

export function succeed({ status, stderr }) {
  assert.equal(status, 0, stderr);
}

const dirobj = (...args) => runScript(cliScript, args);

function redocly(...args) {
  return exec("node", [REDOCLY, ...args], {
    env: { ...process.env, REDOCLY_TELEMETRY: "off", REDOCLY_SUPPRESS_UPDATE_NOTICE: "true" },
  });
}

export async function github() {
  const [api, root, byHandlers] = [JSON.parse(readText(DOCUMENT)), newPath(), newPath()];
  await storeObjectToDirectory(byHandlers, api, [
    Handlers.jsonFile().whenPathMatchesSome(["/paths/*", "/components/*/*"]),
    Handlers.textFile(),
    Handlers.jsonFile().whenIsArray(),
    Handlers.jsonFile().whenPathMatchesSome(["/info", "/x-webhooks/*"]),
  ], { strict: true });
  assertSame(await loadObjectFromDirectory(byHandlers), api);

  const { created } = await storeObjectToDirectory(root, api);
  for (const [folder, members] of [["paths", api.paths], ["components/schemas", api.components.schemas]]) {
    assert.equal(
      readdirSync(join(root, folder)).filter((name) => name.endsWith(".json")).length,
      Object.keys(members).length,
    );
  }
  assertSame(await loadObjectFromDirectory(root), api);
  assert.equal((await storeObjectToDirectory(root, api)).unchanged.length, created.length);
  api.paths["/user"].get.summary += "!";
  assert.deepEqual((await storeObjectToDirectory(root, api)).updated, ["paths/%2Fuser.json"]);

  const times = await race({
    load: () => loadObjectFromDirectory(root),
    store: () => storeObjectToDirectory(newPath(), api),
    "store again": () => storeObjectToDirectory(root, api),
  }, 5);
  report(
    `GitHub, ${created.length} files`,
    Object.fromEntries(Object.entries(times).map(([work, { ms }]) => [work, `${ms.toFixed(0)} ms`])),
  );
}

export async function command() {
  const contenders = { "redocly bundle": () => redocly("bundle", DOCUMENT, "-o", newPath("api.json")) };
  for (const format of ["json", "yaml"]) {
    const [root, packed] = [newPath(), newPath("api.json")];
    succeed(dirobj("unpack", DOCUMENT, root, "--format", format));
    succeed(dirobj("pack", root, "-o", packed));
    assertSame(JSON.parse(readText(packed)), JSON.parse(readText(DOCUMENT)));
    contenders[`unpack ${format}`] = () => dirobj("unpack", DOCUMENT, newPath(), "--format", format);
    contenders[`pack ${format}`] = () => dirobj("pack", root, "-o", newPath("api.json"));
  }
  report("the command, on GitHub's", await race(contenders, 3, { check: succeed }));
}

export async function one() {
  const [large, json] = [newPath(), writeTree({ "info.json": '{ "version": "1.1.4" }\n' })];
  succeed(dirobj("unpack", DOCUMENT, large, "--format", "yaml"));
  const small = writeTree({ "info.yaml": readText(large, "info.yaml") });
  let count = 0;
  const get = (root) => () => dirobj("get", root, "/info/version");
  const set = (root) => () => dirobj("set", root, "/info/version", `v${count++}`);
  const empty = () => exec(process.execPath, runtime === "deno" ? ["eval", "0"] : ["-e", "0"]);
  report("get one value", await race({ "one file": get(small), "GitHub's": get(large) }, 21, { check: succeed }));
  report("set one value", await race({ "one file": set(small), "GitHub's": set(large) }, 21, { check: succeed }));
  report("get from one JSON file", await race({ "empty process": empty, get: get(json) }, 41, { check: succeed }));
}

export function split() {
  const start = performance.now();
  succeed(redocly("split", DOCUMENT, "--outDir", newPath()));
  report("redocly split, on GitHub's", { once: `${((performance.now() - start) / 1000).toFixed(0)} s` });
}
