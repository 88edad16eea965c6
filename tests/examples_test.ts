import assert from "node:assert/strict";
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import http from "node:http";
import { join } from "node:path";
import process from "node:process";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { newPath, readText, visibleFiles, writeTree } from "./support/files.ts";
import { isWindows, runScript, script, startScript, suiteRoot } from "./support/runtime.ts";

/** Not `fetch`, which sets a keep-alive time that Wine does not know. */
const get = (address, headers) =>
  new Promise((resolve, reject) => http.get(address, { headers, agent: false }, resolve).on("error", reject)).then(
    text,
  );

function runExample(name, ...args) {
  const { status, stdout, stderr } = runScript(script(`examples/${name}/main`), args);
  assert.equal(status, 0, stderr);
  return stdout;
}

const PRINTED = {
  configuration: {
    inputOptions: { source: "tides.csv", retries: 3 },
    outputOptions: { directory: "reports", formats: ["html", "pdf"] },
    title: "Harbour reports",
  },
  merging: { crane: { limits: { wind: 20, load: 40 }, shifts: ["early"] }, flags: ["red", "blue", "white"] },
  custom_format: {
    value: { calls: { north: "pilot", south: "tug" } },
    line: 3,
    edited: "# Who may call whom.\nnorth -> pilot\nsouth -> launch\n",
    written: "east -> ferry\n",
  },
  custom_loader: { pilots: ["north channel", "south channel"], title: "Pilotage" },
  custom_reader: { db: { port: 5432 }, title: "Harbour" },
};

for (const [name, value] of Object.entries(PRINTED)) {
  test(`the ${name} example prints its value`, () => assert.deepEqual(JSON.parse(runExample(name)), value));
}

test("no example goes untested", () => {
  const tested = [...Object.keys(PRINTED), "pet_store", "trivy", "reloading_server", "site", "split", "std_yaml"];
  assert.deepEqual(readdirSync(join(suiteRoot, "examples")).sort(), tested.sort());
});

test("the pet store example gives its files", () => {
  const root = newPath();
  runExample("pet_store", root);
  assert.deepEqual(visibleFiles(root), [
    "components/schemas/Error.json",
    "components/schemas/Pet.json",
    "components/schemas/Pets.json",
    "info.json",
    "openapi.txt",
    "paths/／pets.json",
    "paths/／pets／{petId}.json",
    "servers.json",
  ]);
});

test("the Trivy example gives its files", () => {
  const root = newPath();
  runExample("trivy", root);
  const target = `Results/denoland%2Fdeno${isWindows ? "%3A" : ":"}distroless (debian 12.8)`;
  assert.deepEqual(visibleFiles(root), [
    "ArtifactName.txt",
    "ArtifactType.txt",
    "CreatedAt.txt",
    "Metadata.json",
    ...["Class.txt", "Target.txt", "Type.txt", "Vulnerabilities.csv"].map((name) => `${target}/${name}`),
    "SchemaVersion.json",
  ]);
  assert.match(readText(root, target, "Vulnerabilities.csv"), /^VulnerabilityID,PkgName,Severity,Title\nEXAMPLE-0001,/);
});

test("the example server reloads its layers, and keeps serving through a broken save", async () => {
  const root = newPath();
  cpSync(join(suiteRoot, "examples/reloading_server/config"), root, { recursive: true });
  const server = startScript(script("examples/reloading_server/main"), [root, "0"]);
  try {
    await server.waitFor(/^http.*\n/);
    const address = server.output.trim();
    const greeting = async () => await get(address);
    assert.equal(await greeting(), "Welcome aboard\n");

    writeTree({ "local/site.yaml": "greeting: Ahoy\n" }, root);
    await server.waitFor(/reloaded: \/site\/greeting/);
    assert.equal(await greeting(), "Ahoy\n");

    writeFileSync(join(root, "local/site.yaml"), "greeting: Lost\nmaxVisitors: many\n");
    await server.waitFor(/not reloaded: .*local\/site\.yaml:2:14: \/site\/maxVisitors/);
    assert.equal(await greeting(), "Ahoy\n");

    writeFileSync(join(root, "local/site.yaml"), "maxVisitors: 5\n");
    await server.waitFor(/reloaded: .*maxVisitors\n/);
    assert.equal(await greeting(), "Welcome aboard\n");
  } finally {
    await server.stop();
  }
});

test("the example server takes a stage, secrets and variables, and blames a bad variable by its name", async () => {
  const root = newPath();
  cpSync(join(suiteRoot, "examples/reloading_server/config"), root, { recursive: true });
  const start = (variables) =>
    startScript(script("examples/reloading_server/main"), [root, "0"], { env: { ...process.env, ...variables } });
  const [server, broken] = [
    start({ STAGE: "production", APP_SITE__MAX_VISITORS: "5" }),
    start({ APP_SITE__MAX_VISITORS: "-7" }),
  ];
  try {
    await server.waitFor(/^http.*\n/);
    const address = server.output.trim();
    const ask = async (token) => await get(address, { authorization: `Bearer ${token}` });
    assert.deepEqual([await ask("guess"), await ask("example")], ["Welcome to the harbour\n", "At most 5 visitors\n"]);
    writeTree({ "secrets/token": "rotated" }, root);
    await server.waitFor(/reloaded: \/secrets\/token/);
    assert.equal(await ask("rotated"), "At most 5 visitors\n");
    await broken.closed;
    assert.match(broken.output, /APP_SITE__MAX_VISITORS: \/site\/maxVisitors: /);
  } finally {
    await Promise.all([server.stop(), broken.stop()]);
  }
});
