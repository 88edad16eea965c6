// The packages as a user gets them, outside the checkout.
import assert from "node:assert/strict";
import { existsSync, lstatSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { BUN } from "../../scripts/mirror.ts";
import { packages } from "../../scripts/packages.ts";
import { writeTree } from "../support/files.ts";
import { followGuide } from "../support/guides.ts";
import { checkBundles, checkTour } from "../support/projects.ts";
import { hasZip, isWindows, tool } from "../support/runtime.ts";

const libraries = packages.filter(({ folder }) => folder !== "cli");

function newProject(scope) {
  const entries = libraries.flatMap(({ folder, exports }) =>
    Object.keys(exports).map((path) => `${scope}/${folder}${path.slice(1)}`)
  );
  const imports = entries.map((entry, index) => `export * as entry${index} from "${entry}";\n`).join("") +
    `import { DirobjError, loadObjectFromDirectory } from "${scope}/directory-to-object";
     import * as storing from "${scope}/object-to-directory";\n`;
  return writeTree({
    "package.json": '{ "type": "module" }',
    "main.js": `${imports}
      await storing.storeObjectToDirectory("out", { z: [1], a: "text" });
      console.log(JSON.stringify(await loadObjectFromDirectory("out", { ignore: "*.md" })), DirobjError === storing.DirobjError);`,
    "typed.ts": `${imports}
      const { port } = await loadObjectFromDirectory<{ port: number }>("out");
      // @ts-expect-error: the result has a type
      export const wrong: string = port;
      export const created: string[] = (await storing.storeObjectToDirectory(new URL("file:///out"), {})).created;
      export const code: string = new DirobjError("IO", "path", "reason").code;`,
  });
}

function check(project, ...runtimes) {
  for (const runtime of runtimes) assert.equal(tool(project, ...runtime, "main.js"), '{"z":[1],"a":"text"} true\n');
  assert.equal(tool(project, "npm", "exec", "--no", "--", "dirobj", "get", "out", "/a"), '"text"\n');
  tool(
    project,
    "node",
    resolve("node_modules/typescript/bin/tsc"),
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "typed.ts",
  );
}

const install = (project, ...what) =>
  tool(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...what);

async function followGuides(project) {
  const modules = `${project}/node_modules`;
  for (const name of ["typescript", "vite", "zod"]) symlinkSync(resolve("node_modules", name), `${modules}/${name}`);
  symlinkSync("../typescript/bin/tsc", `${modules}/.bin/tsc`);
  symlinkSync("../vite/bin/vite.js", `${modules}/.bin/vite`);
  for (const name of readdirSync("docs/guides")) await followGuide(`docs/guides/${name}`, project);
}

test("the tarballs work on Node, Bun and Deno, with types and the command", async (context) => {
  tool(".", Deno.execPath(), "run", "-A", "scripts/build.ts");
  const project = newProject("@dirobj");
  install(project, ...readdirSync("dist").map((name) => resolve("dist", name)));
  check(project, ["node"], [resolve(BUN)], [Deno.execPath(), "run", "--allow-read=out", "--allow-write=out"]);

  const modules = `${project}/node_modules`;
  const blocks = readdirSync(modules, { recursive: true }).map((path) =>
    Math.ceil(lstatSync(`${modules}/${path}`).size / 4096)
  );
  assert(blocks.reduce((sum, count) => sum + count) * 4096 < 12e6, "the install has grown past 12 MB");
  await context.test(
    "the guides can be followed",
    { skip: isWindows && "they are for a POSIX shell" },
    () => followGuides(project),
  );
  if (!hasZip) return;
  checkTour(project, "node");
  checkBundles(project);
});

test("a directory that Bun has compiled into a program loads", () => {
  const project = writeTree({
    "config/db.yaml": "port: 1",
    "config/sub/a.json": "[2]",
    "main.js": `import { loadObjectFromDirectory } from "${
      resolve("packages/directory-to-object/mod.ts").replaceAll("\\", "/")
    }";
      import { allLoaders } from "${resolve("packages/directory-to-object/formats.ts").replaceAll("\\", "/")}";
      console.log(JSON.stringify(await loadObjectFromDirectory(import.meta.dir + "/config", { loaders: allLoaders })));`,
  });
  tool(project, resolve(BUN), "build", "--compile", "main.js", "--asset", "config", "--outfile", "program");
  rmSync(`${project}/config`, { recursive: true });
  assert.equal(tool(project, `${project}/program`), '{"db":{"port":1},"sub":{"a":[2]}}\n');
});

test("an install from git works on Node, with types and the command", { skip: !existsSync(".git") }, () => {
  const project = newProject("dirobj");
  install(project, `git+${pathToFileURL(resolve("."))}`);
  check(project, ["node"]);
});
