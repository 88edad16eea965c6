// The plug-in in Vite's development server.
import dirobj from "@dirobj/directory-to-object/vite";
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { link, listTree, writeTree } from "./support/files.ts";
import { isWindows, runtime, until } from "./support/runtime.ts";

const onNode = { skip: (runtime !== "node" || isWindows) && "Vite is run on Node, with this machine's binaries" };

/** Serves `site/`, with `outside/` beside it. */
async function withServer(files, use, config = {}) {
  const home = writeTree({ "site/package.json": "{}", "outside/key.json": '"hush"', ...files });
  const { createServer } = await import("vite");
  const server = await createServer({
    root: join(home, "site"),
    configFile: false,
    logLevel: "silent",
    plugins: [dirobj()],
    optimizeDeps: { noDiscovery: true },
    ...config,
    server: { host: "127.0.0.1", port: 0, ...config.server },
  });
  await server.listen();
  async function get(path) {
    const response = await fetch(server.resolvedUrls.local[0].slice(0, -1) + path, {
      headers: { connection: "close" },
    });
    return { status: response.status, text: await response.text() };
  }
  /** The module that a script's first import leads to. */
  const importOf = async (script) => get(/from "(.*?)"/.exec((await get(script)).text)[1]);
  try {
    await use({ home, server, get, importOf, byId: (path) => `/@id/__x00__dirobj:${path}/value.js` });
  } finally {
    await server.close();
  }
}

test("a request gets nothing that Vite would refuse, and writes nothing", onNode, () =>
  withServer({
    "site/.env": "KEY=hush",
    "site/.git/config.json": '"hush"',
    "site/away": link("../outside"),
    "site/alias.env": link(".env"),
    "site/keys/.dirobj.json": '{"formats": {"*.pem": "text"}}',
    "site/keys/a.pem": "hush",
    "site/vars/.dirobj.json": '{"formats": {".env*": "dotenv"}}',
    "site/vars/.env.local": "KEY=hush",
    "site/content/a.json": '"open"',
  }, async ({ home, get, byId }) => {
    const before = listTree(home);
    const outside = join(home, "outside");
    for (
      const path of [
        ...[
          "/.env",
          "/.git",
          "/away",
          "/away/key.json",
          "/alias.env",
          "/keys",
          "/vars",
          "/.",
          outside,
          `/@fs${outside}`,
        ]
          .flatMap((name) => [`${name}?dirobj`, `${name}?import&dirobj`]),
        ...[outside, `${outside}/key.json`, join(home, "site/.env"), `${home}/site/content%2F..%2F..%2Foutside`].map(
          byId,
        ),
      ]
    ) assert.doesNotMatch((await get(path)).text, /export default.*hush/, path);
    for (const path of ["/.env?dirobj", `${outside}?import&dirobj`, byId(outside), "/keys?import&dirobj"]) {
      assert.equal((await get(path)).status, 403, path);
    }
    assert.match((await get(byId(join(home, "site/content")))).text, /open/);
    assert.deepEqual(listTree(home).filter((path) => !path.includes("node_modules")), before);
  }));

test(
  "what a page imports is served from anywhere unless it is denied, and what only the server imports is not",
  onNode,
  () =>
    withServer({
      "shared/a.json": '"open"',
      "site/page.js": 'export { default } from "../shared?dirobj";',
      "site/leak.js": 'export { default } from "./.env?dirobj";',
      "site/server.js": 'export { default } from "../outside?dirobj";',
      "site/.env": "KEY=hush",
    }, async ({ home, server, get, importOf, byId }) => {
      assert.match((await importOf("/page.js")).text, /open/);
      assert(listTree(home).includes("shared.dirobj.d.ts"));
      assert.equal((await importOf("/leak.js")).status, 403);
      assert.deepEqual((await server.ssrLoadModule("/server.js")).default, { key: "hush" });
      assert.equal((await get(byId(join(home, "outside")))).status, 403);
    }),
);

test(
  "server.fs can allow more",
  onNode,
  () =>
    withServer({}, async ({ home, get, byId }) => assert.match((await get(byId(join(home, "outside")))).text, /hush/), {
      server: { fs: { allow: [".."] } },
    }),
);

test(
  "the settings above an import apply as far as the root, and a change reaches every environment",
  onNode,
  () =>
    withServer({
      ".dirobj.json": '{"ignore": ["*.md"]}',
      "site/content/.dirobj.json": '{"formats": {"/posts/*.md": "markdown"}, "bodyKey": "text"}',
      "site/content/posts/a.md": "first",
      "site/main.js":
        'export { default as all } from "./content/posts?dirobj"; export { default as one } from "./content/posts/a.md?dirobj";',
    }, async ({ home, server }) => {
      const runner = (await import("vite")).createServerModuleRunner(server.environments.edge, {
        hmr: { logger: false },
      });
      const becomes = (post) =>
        until(async () => {
          const { all, one } = await runner.import("/main.js");
          return JSON.stringify([all, one]) === JSON.stringify([{ a: post }, post]);
        });
      await becomes({ text: "first" });
      writeTree({ "site/content/posts/a.md": "second" }, home);
      await becomes({ text: "second" });
      writeTree({ "site/content/.dirobj.json": '{"formats": {"*.md": "text"}}' }, home);
      await becomes("second");
      await runner.close();
    }, { environments: { edge: {} } }),
);

test("a package's directory, its exports and an alias resolve as in Vite", onNode, () =>
  withServer({
    "site/node_modules/pkg/package.json": '{"name": "pkg"}',
    "site/node_modules/pkg/data/index.json": "1",
    "site/node_modules/@a/b/package.json": '{"name": "@a/b", "exports": {"./table": "./dist/t.yaml"}}',
    "site/node_modules/@a/b/dist/t.yaml": "k: 2",
    "site/content/a.json": "3",
    "site/src/main.js": ["pkg/data", "@a/b/table", "~/content"].map((name, at) =>
      `export { default as v${at} } from "${name}?dirobj";`
    ).join("\n"),
  }, async ({ home, server }) => {
    assert.deepEqual({ ...await server.ssrLoadModule("/src/main.js") }, {
      v0: { index: 1 },
      v1: { k: 2 },
      v2: { a: 3 },
    });
    assert.deepEqual(listTree(home).filter((path) => path.endsWith(".d.ts")), ["site/content.dirobj.d.ts"]);
  }, { resolve: { alias: { "~": "/." } } }));
