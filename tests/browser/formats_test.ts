import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { build, preview } from "vite";
import { EXPECTED } from "../programs/every_format.ts";
import { withPage } from "../support/chromium.ts";
import { writeTree } from "../support/files.ts";
import { suiteRoot } from "../support/runtime.ts";

test("Vite builds every format with no warning, and each loads in Chromium", async () => {
  const root = writeTree({
    "index.html": '<meta charset="utf-8"><script type="module" src="./main.js"></script>',
    "main.js": `import { loadEveryFormat } from "../tests/programs/every_format.js";
      document.body.innerHTML = "<output>" + await loadEveryFormat() + "</output>";`,
  }, join(suiteRoot, "page"));
  const warnings = [];
  await build({
    root,
    logLevel: "silent",
    build: { chunkSizeWarningLimit: 1000, rollupOptions: { onwarn: ({ message }) => warnings.push(message) } },
  });
  assert.deepEqual(warnings, []);
  const server = await preview({ root, logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } });
  try {
    await withPage(server.resolvedUrls.local[0], async (page, errors) => {
      assert.equal(await page.textContent("output").catch(() => errors.join()), EXPECTED);
    });
  } finally {
    await server.close();
  }
});
