// Runs the manual's samples, each in a new directory that holds the files which they speak of.
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { packages } from "../../scripts/packages.ts";
import { readText, writeTree } from "../support/files.ts";
import { commandsIn } from "../support/guides.ts";
import { cliScript, commitAll, git, runScript, tool } from "../support/runtime.ts";

const PAGES = [
  "README.md",
  ...packages.map(({ folder }) => `packages/${folder}/README.md`),
  ...readdirSync("docs", { recursive: true }).filter((path) => path.endsWith(".md"))
    .map((path) => `docs/${path.replaceAll("\\", "/")}`),
];

function newPlayground() {
  const cwd = writeTree({
    "base/db.yaml": "host: localhost\n# PostgreSQL's own\nport: 5432\n",
    "harbour.yaml": readText("examples/split/harbour.yaml"),
    "old.yaml": "host: localhost\n# PostgreSQL's own\nport: 5432\n",
    "ours.yaml": "host: db.example\n# PostgreSQL's own\nport: 5432\n",
    "theirs.yaml": "host: localhost\n# Behind the pool\nport: 6432\n",
    "production/db.toml": "port = 6432\n",
    "secrets/password": "plum\n",
    "petstore.yaml": readText("node_modules/@readme/oas-examples/3.0/yaml/petstore.yaml"),
  });
  cpSync("examples/configuration/config", join(cwd, "config"), { recursive: true });
  tool(cwd, "tar", "czf", "site.tgz", "config");
  commitAll(cwd);
  git(cwd, "tag", "v1.2");
  return cwd;
}

// Inside the checkout, where their imports resolve.
const samples = writeTree({}, join(Deno.cwd(), ".cache/docs"));
const programs = [];

function runProgram(code) {
  const program = join(samples, `sample_${programs.length}.ts`);
  writeFileSync(program, code);
  programs.push(program);
  const { status, stderr } = runScript(program, [], { cwd: newPlayground() });
  assert.deepEqual([status, stderr], [0, ""]);
}

function runSession(transcript) {
  const cwd = newPlayground();
  for (const { line, expected } of commandsIn(transcript)) {
    const [command, ...args] = line.split(" ");
    assert.equal(command, "dirobj");
    const { stdout, stderr } = runScript(cliScript, args, { cwd });
    assert.equal(stdout + stderr, expected, line);
  }
}

for (const page of PAGES) {
  const text = readText(page);
  // install_test.ts follows the guides.
  const blocks = page.startsWith("docs/guides/") ? [] : text.matchAll(/^```(ts|console)\n([^]*?)^```/gm);
  for (const { 1: language, 2: code, index } of blocks) {
    test(`the sample at ${page}:${text.slice(0, index).split("\n").length} runs`, () =>
      (language === "ts" ? runProgram : runSession)(code));
  }

  test(`the files that ${page} names are there`, () => {
    const linked = Array.from(
      text.matchAll(/\]\((?!https?:|#)([^)#]+)/g),
      ([, path]) => join(path.startsWith("/") ? "." : dirname(page), path),
    );
    const named = Array.from(text.matchAll(/`((?:packages|tests|scripts)\/[^`]*)`/g), ([, path]) => path);
    assert.deepEqual([...linked, ...named].filter((path) => !existsSync(path)), []);
  });

  test(`the headings that ${page} links to are there, and its lines fit an editor`, () => {
    const anchorsOf = (path) =>
      Array.from(
        readText(path).matchAll(/^#+ (.*)/gm),
        ([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"),
      );
    const broken = Array.from(text.matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)/g))
      .filter(([, path, anchor]) => !anchorsOf(path ? join(dirname(page), path) : page).includes(anchor));
    assert.deepEqual(broken.map(([link]) => link), []);
    assert.deepEqual(text.split(/\r?\n/).filter((line) => line.length > 130), []);
  });
}

// All at once, as the checker takes seconds to start.
test("the samples' types are right, and an edit's argument has its schema's input type", () => {
  runProgram(`
    import { editDirectory } from "@dirobj/object-to-directory/edit";
    import { z } from "zod";
    const schema = z.object({ title: z.string().transform(Number) });
    await editDirectory("config", (config) => {
      config.title.toUpperCase();
      // @ts-expect-error: the file holds a string
      void (() => config.title.toFixed());
    }, { schema });
  `);
  tool(Deno.cwd(), Deno.execPath(), "check", "--quiet", ...programs);
});
