// Edits of TOML and INI, in which the statements of one value may lie apart.
import { formatLoader } from "@dirobj/directory-to-object";
import { editFile } from "@dirobj/object-to-directory/edit";
import { newIniFormat } from "@dirobj/object-to-directory/ini";
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { readText, writeTree } from "./support.ts";

const LISTS = { loaders: [formatLoader(newIniFormat({ lists: true }))] };

/** What is shown, the file's extension, its text, the edit, the text after it, and any options. */
const EDITS = [
  [
    "an item that is reordered takes along an inner table that lies further down",
    "toml",
    "[[t]]\nid = 1\n\n[[t]]\nid = 2\n\n[other]\n\n[t.inner]\nx = 1\n",
    (v) => v.t.reverse(),
    "[[t]]\nid = 2\n\n[t.inner]\nx = 1\n\n[[t]]\nid = 1\n\n[other]\n",
  ],
  ["a new key that is a number goes last", "toml", "a = 1\n", (v) => v[404] = 2, "a = 1\n404 = 2\n"],
  [
    "a section that is opened twice is renamed in both places",
    "ini",
    "[a]\nx=1\n[b]\ny=2\n[a]\nz=3\n",
    (v) => (v.c = v.a, delete v.a),
    "[c]\nx=1\n[b]\ny=2\n[c]\nz=3\n",
  ],
  [
    "a new section goes below the comments that end the section before it",
    "ini",
    "[a]\nx=1\n; y=2\n",
    (v) => v.b = { z: "3" },
    "[a]\nx=1\n; y=2\n\n[b]\nz=3\n",
  ],
  [
    "a list that becomes its one item loses its brackets",
    "ini",
    "k[]=1 ; one\n",
    (v) => v.k = "1",
    "k=1 ; one\n",
    LISTS,
  ],
  [
    "a key that moves takes its quotes and its comments along",
    "ini",
    "[a]\nz = 0\n; why\nx = '1' ; side\n\n[b]\ny = 2\n",
    (v) => (v.b.x = v.a.x, delete v.a.x),
    "[a]\nz = 0\n\n[b]\ny = 2\n; why\nx = '1' ; side\n",
  ],
  [
    "lists that move take the comments of their items along, and a list of one keeps its mark",
    "ini",
    "[a]\nz=0\n# only\n# dirobj: list\nk=1\n# first\nl=1\n# second\nl=2\n\n[b]\ny=2\n",
    ({ a, b }) => (b.k = a.k, b.m = a.l, delete a.k, delete a.l),
    "[a]\nz=0\n\n[b]\ny=2\n# only\n# dirobj: list\nk=1\n# first\nm=1\n# second\nm=2\n",
    LISTS,
  ],
  [
    "the heading of an array of tables stands once when the array becomes inline",
    "toml",
    "z = 0\n\n# Servers\n\n[[db]]\nh = 'x'\n",
    (v) => v.db.push(1),
    "z = 0\ndb = [{ h = 'x' }, 1]\n\n# Servers\n",
  ],
  [
    "a table that becomes an array of tables stays below its heading",
    "toml",
    "[a]\n\n# Servers\n\n# Main\n[db] # hot\nh = 'x'\n\n[z]\n",
    (v) => v.db = [v.db],
    "[a]\n\n# Servers\n\n# Main\n[[db]] # hot\nh = 'x'\n\n[z]\n",
  ],
];

for (const [name, extension, before, edit, after, options] of EDITS) {
  test(`in .${extension}, ${name}`, async () => {
    const file = join(writeTree({ [`f.${extension}`]: before }), `f.${extension}`);
    await editFile(file, (value) => void edit(value), { ...options, onWarning() {} });
    assert.equal(readText(file), after);
  });
}
