// The packages as `npx jsr add` and `bunx jsr add` install them. JSR itself is not asked.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { promisify } from "node:util";
import { BUN } from "../../scripts/mirror.ts";
import { packages } from "../../scripts/packages.ts";
import { newPath, writeTree } from "../support/files.ts";
import { onJsr, withRegistry } from "../support/jsr.ts";
import { checkBundles, checkTour } from "../support/projects.ts";
import { hasZip, isWindows, tool } from "../support/runtime.ts";

const CLIENTS = {
  npm: { runtime: "node", install: ["npm", "install", "--no-audit", "--engine-strict"] },
  Bun: { runtime: resolve(BUN), install: [resolve(BUN), "add"] },
};

test(
  "in JSR's shape, the libraries, their bundles and the command work",
  { skip: !hasZip && "needs zip" },
  () =>
    withRegistry(async (registry) => {
      for (const [client, { runtime, install: [command, ...args] }] of Object.entries(CLIENTS)) {
        const cwd = writeTree({
          "package.json": '{"type": "module"}',
          ".npmrc": `@jsr:registry=${registry}\n`,
          "d/a.toml": "b = 1.10",
        });
        const aliases = packages.map(({ name, version }) => `${name}@npm:${onJsr(name)}@${version}`);
        const cache = newPath("cache");
        const env = { ...process.env, npm_config_cache: cache, BUN_INSTALL_CACHE_DIR: cache, no_proxy: "127.0.0.1" };
        await promisify(execFile)(command, [...args, `--registry=${registry}`, ...aliases], {
          cwd,
          env,
          shell: isWindows && client === "npm",
        });
        assert(existsSync(`${cwd}/node_modules/@dirobj/cli/LICENSE`));
        checkTour(cwd, runtime);
        assert.equal(tool(cwd, runtime, "node_modules/@dirobj/cli/mod.js", "get", "d", "/a/b"), "1.10\n");
        if (client === "npm") checkBundles(cwd);
      }
    }),
);
