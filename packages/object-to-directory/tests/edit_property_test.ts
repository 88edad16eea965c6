import { loadObjectFromDirectorySync } from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import { diffValues } from "@dirobj/directory-to-object/utility";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { newWarnings, seeded } from "../../../tests/support/checks.ts";
import { applyStep, steps } from "../../../tests/support/edits.ts";
import { readTree, writeTree } from "../../../tests/support/files.ts";

// Each scalar `v7` has the comments `c7` beside or above it. `keep` comments belong to no value.
const FILES = {
  "app.yaml": `# keep1

name: v1   # c1
# c2
quoted: 'v2'
server:
  # c3
  host: "v3"

  # c4
  note: | # c4
    v4
  ports: [v5, v6] # c5 c6
users:
# c7
- id: v7 # c7
  roles:
  - v8 # c8
  # c9
  - v9
- {id: v10} # c10
flow: [
  # c11
  v11, # c11
  v12 # c12
]
# keep2
`,
  "db.toml": `# keep3

title = 'v13' # c13
# c14
a.b = "v14"
a.c.d = "v15" # c15
list = [
  # c16
  "v16", # c16
  "v17", # c17
]

# c18
[pool]
  size = "v18" # c18
  inline = { x = "v19", y = ["v20"] }

# c21
[[hosts]]
name = "v21" # c21
[hosts.tls]
on = "v22" # c22

# c23
[[hosts]]
name = "v23"

[deep.er.table]
k = """
v24""" # c24
# keep4
`,
  "sub/ui.jsonc": `// keep5
{
  // c25
  "theme": "v25", // c25
  /* c26 */ "panes": ["v26", /* c27 */ "v27"],
  "keys": {
    "up": "v28" /* c28 */,

    // c29
    "down": "v29" // c29
  },
} // keep6
`,
  "sub/plain.json": '{\n\t"a": ["v30", {"b":"v31"}],\n\t"10": "v32",\n\t"9": {}\n}',
  "sub/motto.txt": "v33\n",
  "sub/new.json5": "{a: 'v34', // c34\n b: ['v35',],}\n",
  "queue/.dirobj": "dirobj 1 array\n",
  "queue/first.yml": "job: v36 # c36\n",
  "queue/second.yml": "job: v37 # c37\n",
};

const ANCHORED = {
  "base.yaml": `defaults: &d
  size: &s 1
  tags: &t [a, b]
  deep: {x: *s}
one: &o
  <<: *d
  size: 2
two:
  <<: [*o, {z: 1}]
three: {<<: *d, own: *t}
list:
  - *d
  - &i {k: *s}
  - *i
`,
};

const load = (root) => loadObjectFromDirectorySync(root, { loaders: allLoaders });

async function checkEdits(files, edits) {
  const root = writeTree(files);
  const expected = load(root);
  const gone = JSON.stringify(edits.flatMap((step) => applyStep(expected, step)));
  const { codes, onWarning } = newWarnings();
  await editDirectory(root, (value) => edits.forEach((step) => applyStep(value, step)), { onWarning });
  const after = readTree(root);
  // TOML cannot put a key after a table, nor YAML one among merged keys.
  const mayReorder = (pointer) =>
    /^\/(?:db|base)\b/.test(pointer) || Object.keys(after).filter((name) => name.endsWith(".toml")).length > 1;
  assert.deepEqual(
    diffValues(expected, load(root)).filter(({ kind, pointer }) => kind !== "reordered" || !mayReorder(pointer)),
    [],
  );
  return { gone, text: Object.values(after).join("\n"), after, codes };
}

for (const [lineEnd, name] of [["\n", "LF"], ["\r\n", "CRLF"]]) {
  test(`random edits load back as edited and keep the other comments, with ${name}`, async () => {
    const files = Object.fromEntries(
      Object.entries(FILES).map(([path, text]) => [path, text.replaceAll("\n", lineEnd)]),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(steps, { minLength: 1, maxLength: 3 }), async (edits) => {
        const { gone, text, after, codes } = await checkEdits(files, edits);
        // An array of tables that gains another kind of item has to be written inline.
        if (codes.includes("COMMENTS")) return assert.match(after["db.toml"], /^hosts = \[/m);
        for (const [path, original] of Object.entries(files)) {
          for (const [comment, number] of original.matchAll(/\bc(\d+)\b/g)) {
            if (!new RegExp(`v${number}\\b`).test(gone)) {
              assert(new RegExp(`\\b${comment}\\b`).test(text), `${comment} is lost from\n${after[path]}`);
            }
          }
          for (const comment of after[path] === undefined ? [] : original.match(/keep\d/g) ?? []) {
            assert(after[path].includes(comment));
          }
        }
      }),
      seeded(150),
    );
  });
}

test("random edits through YAML anchors, aliases and merge keys load back as edited", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(steps, { minLength: 1, maxLength: 3 }),
      async (edits) => void await checkEdits(ANCHORED, edits),
    ),
    seeded(150),
  );
});
