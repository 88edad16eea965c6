import dirobj from "@dirobj/directory-to-object/vite";
import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { z } from "zod";
import { readText, writeTree } from "./support/files.ts";
import { exec, isWindows, pause, runtime, suiteRoot, tool, until } from "./support/runtime.ts";
import { copySite } from "./support/site.ts";

const onNode = {
  skip: (runtime !== "node" || isWindows) && "Vite and Rollup are run on Node, with this machine's binaries",
};
const bin = (path) => join(suiteRoot, "../../node_modules", path);

test("the example site builds, and its import is typed", onNode, () => {
  const root = copySite("built");
  tool(root, "node", bin("vite/bin/vite.js"), "build");
  const elements = [];
  const document = {
    createElement: () => ({ relList: { supports: () => true } }),
    body: { appendChild: (element) => (elements.push(element), element) },
  };
  runInNewContext(readText(root, "dist/assets", readdirSync(join(root, "dist/assets"))[0]), { document });
  assert.deepEqual(elements.map(({ textContent }) => textContent.trim()), [
    "Harbour news",
    "Dredging starts (2031)",
    "The north quay is closed for a week.",
    "A new crane (2031)",
    "It is blue.",
  ]);

  writeTree({ "wrong.ts": 'import content from "./content?dirobj";\ncontent.site.titel;\n' }, root);
  const flags = "--strict --noEmit --skipLibCheck --module preserve --target es2022".split(" ");
  const files = ["page.ts", "vite.config.ts", "wrong.ts", "content.dirobj.d.ts"];
  assert.match(
    exec("node", [bin("typescript/bin/tsc"), ...flags, ...files], { cwd: root }).stdout,
    /^wrong\.ts\(2,14\).*titel.*\n$/,
  );

  writeTree({ "content/site.yaml": "# The site\ntitle: [1]\n" }, root);
  const { status, stderr } = exec("node", [bin("vite/bin/vite.js"), "build"], { cwd: root });
  assert.equal(status, 1);
  assert.match(stderr, /content\/site\.yaml:2:8: \/site\/title/);
});

test("through Rollup, Dates, bigints, bytes and every key arrive as they are, from a file too", onNode, async () => {
  const { rollup } = await import("rollup");
  const root = writeTree({
    "main.js": 'export { default as tree } from "./data?dirobj"; export { default as file } from "./one.json?dirobj";',
    "data/a.yaml": "at: 2031-03-09\nid: 9007199254740993\nbytes: hi\n",
    "one.json": '{"__proto__": {"text": "</script>\\u2028${x}`"}}',
  });
  const bytes = z.string().transform((text) => new TextEncoder().encode(text));
  const schema = z.object({ a: z.object({ at: z.coerce.date(), id: z.bigint(), bytes }) });
  const plugin = dirobj({
    bigIntegers: "bigint",
    declare: false,
    schema: (path) => path.endsWith("data") ? schema : undefined,
  });
  await (await rollup({ input: join(root, "main.js"), plugins: [plugin] })).write({ file: join(root, "out.mjs") });
  const { tree, file } = await import(pathToFileURL(join(root, "out.mjs")));
  assert.deepEqual(tree.a, { at: new Date("2031-03-09"), id: 9007199254740993n, bytes: new Uint8Array([104, 105]) });
  assert.deepEqual(file, JSON.parse(readText(root, "one.json")));
  assert.deepEqual(readdirSync(root).sort(), ["data", "main.js", "one.json", "out.mjs"]);
});

test("Rollup's watch builds again for a new file in a subdirectory", onNode, async () => {
  const { watch } = await import("rollup");
  const root = writeTree({ "main.js": 'export { default } from "./data?dirobj";', "data/sub/a.txt": "first" });
  const watcher = watch({ input: join(root, "main.js"), plugins: [dirobj()], output: { file: join(root, "out.js") } });
  const built = (word) => until(() => existsSync(join(root, "out.js")) && readText(root, "out.js").includes(word));
  try {
    await built("first");
    await pause(300);
    writeTree({ "data/sub/b.txt": "second" }, root);
    await built("second");
  } finally {
    await watcher.close();
  }
});
