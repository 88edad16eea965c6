// After any edit, what was not assigned is spelled as before, and has its comments, wherever it now stands.
import { editDirectory } from "@dirobj/object-to-directory/edit";
import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { applyStep, relocations } from "../../../tests/support/edits.ts";
import { load, newWarnings, readTree, seeded, writeTree } from "./support.ts";

// The number N½ is spelled `N.50`. `aN` stands above it, `bN` beside it, and `hN` heads the container that holds it.
const TREES = {
  YAML: {
    "a.yaml": `# keep

# a1
one: 1.50 # b1
# h2
deep: # h2
  # a2
  two: 2.50
  list:
    # a3
    - 3.50 # b3
    # h4
    - k: 4.50 # b4
      # a5
      j: 5.50
flow: [6.50, {x: 7.50}]
`,
    "b.yaml": "rows:\n# h8\n- id: 8.50 # b8\n  in:\n    # a9\n    n: 9.50\n- id: 10.50\n",
    "sub/c.yaml": "z: 11.50 # b11\n",
  },
  "YAML with anchors": {
    "a.yaml": `x: 1.50
base: &b
  # a2
  two: &t 2.50 # b2
  list: &l
    - 3.50 # b3
web: &w
  <<: *b
  own: 4.50 # b4
copy: *w
more:
  - *t
  - *l
`,
    "b.yaml": "z: 5.50\n",
  },
  TOML: {
    "a.toml": `# keep

# a1
one = 1.50 # b1
dotted.x = 2.50 # b2
list = [
  # a3
  3.50, # b3
  4.50,
]

# h5
[table] # h5
# a5
five = 5.50

[table.inner]
six = 6.50 # b6

# h7
[[rows]]
id = 7.50 # b7

[[rows]]
id = 8.50
`,
    "b.toml": "z = 9.50 # b9\ninline = { p = 10.50, q.r = 11.50 }\n",
  },
  JSONC: {
    "a.jsonc": `// keep
{
  // a1
  "one": 1.50, // b1
  // h2
  "deep": {
    /* a2 */
    "two": 2.50 /* b2 */,
    "list": [
      // a3
      3.50, // b3
      { "k": 4.50 }
    ]
  },
  "flow": [5.50, {"x": 6.50}]
}
`,
    "b.json5": "{\n  z: 7.50, // b7\n}\n",
  },
};

const ITEMS = ["3"];

function numbersIn(value, found = []) {
  if (typeof value === "number") found.push(value);
  else if (typeof value === "object") Object.values(value).forEach((member) => numbersIn(member, found));
  return found;
}

/** Each comment, with the value that it is about: a number, or the nearest container that has the comment's first. */
function commentsIn(files, value) {
  const holders = new Map();
  (function visit(container) {
    for (const member of Object.values(container)) {
      typeof member === "object" ? visit(member) : holders.set(member, container);
    }
  })(value);
  return Array.from(Object.values(files).join().matchAll(/\b([abh])(\d+)\b/g), ([comment, kind, number]) => ({
    comment,
    kind,
    number,
    subject: kind === "h" ? holders.get(Number(number) + 0.5) : Number(number) + 0.5,
  }));
}

const holds = (value, part) =>
  value === part || (typeof value === "object" && Object.values(value).some((member) => holds(member, part)));

for (const [name, files] of Object.entries(TREES)) {
  test(`random edits of ${name} keep every other scalar's spelling, and every surviving member's comments`, async () => {
    let warned = 0;
    const { numRuns } = seeded(200);
    await fc.assert(
      fc.asyncProperty(fc.array(relocations, { minLength: 1, maxLength: 3 }), async (edits) => {
        const root = writeTree(files);
        const { codes, onWarning } = newWarnings();
        let [intended, surviving] = [];
        await editDirectory(root, (value) => {
          const comments = commentsIn(files, value);
          for (const step of edits) applyStep(value, step);
          surviving = comments.filter(({ subject }) => holds(value, subject));
          intended = structuredClone(value);
        }, { onWarning });
        assert.deepEqual(load(root), intended);
        const text = Object.entries(readTree(root)).filter(([path]) => !path.endsWith(".dirobj")).map(([, text]) =>
          text
        ).join("\n");
        const written = text.match(/(?<![\w.])\d+(?:\.\d+)?(?![\w.])/g) ?? [];
        assert.deepEqual(written.filter((number) => !number.endsWith(".50")), [], text);
        assert.deepEqual(new Set(written.map(Number)), new Set(numbersIn(intended)), text);
        if (codes.includes("COMMENTS")) return void warned++;
        for (const { comment, kind, number } of surviving) {
          const attached = {
            a: `\\b${comment}\\b(?:[^\\d]|\\b[abh]\\d+)*\\b${number}\\.50`,
            b: `\\b${number}\\.50.*\\b${comment}\\b|\\b${comment}\\b[^.]*\\b${number}\\.50`,
            h: `\\b${comment}\\b`,
          };
          // A scalar that leaves an array as another takes its place cannot be told from one that is assigned over.
          const mayStay = edits.length > 1 && edits.some((step) => step.kind === "relocate") && ITEMS.includes(number);
          // Nor can it be told which of its aliases it was, once they are all gone.
          if (mayStay && name.includes("anchors")) continue;
          assert.match(text, new RegExp(attached[mayStay ? "h" : kind]), `${comment} in\n${text}`);
        }
      }),
      seeded(200),
    );
    assert(warned < numRuns / 5, `${warned} edits could not keep their comments`);
  });
}
