import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { test } from "node:test";
import semver from "semver";
import { packages } from "../../scripts/packages.ts";
import { readText } from "../support/files.ts";

const root = JSON.parse(readText("package.json"));

/** The packages that a file imports, with the files that it imports. Types do not count. */
function packagesReachedFrom(url, seen = new Set()) {
  if (seen.has(url.href)) return [];
  seen.add(url.href);
  const code = Deno.readTextFileSync(url).replace(/\/\*\*[^]*?\*\//g, "").replace(
    /^(?:import|export) type [^;]*;/gm,
    "",
  );
  return Array.from(code.matchAll(/(?:from |(?<!typeof )import\()"([^"]+)"/g)).flatMap(([, specifier]) =>
    specifier.startsWith(".") ? packagesReachedFrom(new URL(specifier, url), seen) : [specifier]
  );
}

const importsOf = (
  folder,
  file,
) => [...new Set(packagesReachedFrom(new URL(`../../packages/${folder}/${file}`, import.meta.url)))];

test("JSR and npm get the same versions, dependencies and entry points", () => {
  const used = new Set();
  for (const { folder, version, exports, imports } of packages) {
    assert.equal(version, root.version);
    const names = Object.values(exports).flatMap((file) => importsOf(folder, file)).filter((name) =>
      !name.startsWith("node:")
    )
      .map((name) => /^(?:@[^/]+\/)?[^/]+/.exec(name)[0]);
    assert.deepEqual([...new Set(names)].sort(), Object.keys(imports).sort());
    for (const [name, specifier] of Object.entries(imports)) {
      assert.equal(
        specifier,
        name.startsWith("@dirobj/") ? `jsr:${name}@${version}` : `npm:${name}@${root.dependencies[name]}`,
      );
      if (!name.startsWith("@dirobj/")) used.add(name);
    }
    if (folder === "cli") continue;
    const files = readdirSync(`packages/${folder}`).filter((name) => name.endsWith(".ts"));
    assert.deepEqual(
      exports,
      Object.fromEntries(files.map((name) => [name === "mod.ts" ? "." : `./${name.slice(0, -3)}`, `./${name}`])),
    );
  }
  assert.deepEqual([...used].sort(), Object.keys(root.dependencies).sort());
});

test("the main entry points import no parser, and the command no internals", () => {
  for (const file of ["mod.ts", "internal.ts"]) assert.deepEqual(importsOf("directory-to-object", file), ["picomatch"]);
  assert.deepEqual(importsOf("object-to-directory", "mod.ts").sort(), [
    "@dirobj/directory-to-object",
    "@dirobj/directory-to-object/internal",
  ]);
  assert(!importsOf("cli", "mod.ts").some((name) => name.endsWith("/internal")));
});

test("every Node that the packages claim is one that their dependencies claim", () => {
  const installed = Object.entries(JSON.parse(readText("package-lock.json")).packages).filter(([, { dev }]) => !dev);
  assert(installed.length > 10);
  assert.deepEqual(installed.filter(([, { engines }]) => !semver.subset(root.engines.node, engines?.node ?? "*")), []);
});

test("each package ships the licence, and its README's links start at the repository's root, as JSR has them", () => {
  for (const { folder } of packages) {
    assert.equal(readText(`packages/${folder}/LICENSE`), readText("LICENSE"));
    const links = Array.from(
      readText(`packages/${folder}/README.md`).matchAll(/\]\((?!https:)([^)#]+)/g),
      ([, path]) => path,
    );
    assert(links.length > 0);
    for (const path of links) assert(path.startsWith("/") && existsSync(`.${path}`), `${folder}: ${path}`);
  }
});

test("the lock file names no registry", () => assert.doesNotMatch(readText("package-lock.json"), /"resolved"/));

test("copies of directory-to-object share their insides only within one version", () =>
  assert(readText("packages/directory-to-object/runtime/shared.ts").includes(`VERSION = "${root.version}"`)));
