import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { createServer } from "vite";
import { withPage } from "../support/chromium.ts";
import { writeTree } from "../support/files.ts";
import { copySite } from "../support/site.ts";

test("the example site follows its content in Chromium, and shows an error with its file and line", async () => {
  const root = copySite("served");
  const server = await (await createServer({ root, logLevel: "silent", server: { host: "127.0.0.1", port: 0 } }))
    .listen();
  try {
    await withPage(server.resolvedUrls.local[0], async (page) => {
      const shows = (text, state) => page.getByText(text).first().waitFor({ state });
      await shows("Dredging starts (2031)");
      writeTree({ "content/site.yaml": "title: Quay news\n" }, root);
      await shows("Quay news");
      writeTree({ "content/posts/storm.md": "---\ntitle: Storm\ndate: 2032-01-01\n---\n" }, root);
      await shows("Storm (2032)");
      rmSync(`${root}/content/posts/dredging.md`);
      await shows("Dredging starts", "detached");
      await shows("Storm (2032)");

      writeTree({ "content/site.yaml": "title: Quay news\nbroken: [\n  - 1\n" }, root);
      assert.match(
        await page.locator("vite-error-overlay .message-body").textContent(),
        /content\/site\.yaml:\d:\d+: /,
      );
      assert.match(await page.locator("vite-error-overlay .file").textContent(), /content\/site\.yaml:\d/);
      writeTree({ "content/site.yaml": "title: Mended\n" }, root);
      await shows("Mended");
    });
  } finally {
    await server.close();
  }
});
