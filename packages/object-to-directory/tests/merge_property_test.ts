// Two sides change a list of records at random. A model says what the merge must hold, without using the merge's code.
import { parseDocument } from "@dirobj/directory-to-object";
import { formatOfFile } from "@dirobj/directory-to-object/formats";
import { mergeDocuments } from "@dirobj/object-to-directory/document";
import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { seeded } from "./support.ts";

/** A record has an id, a comment above it, and fields that each have a text and a comment. */
const newRecord = (id) => ({ id, fields: new Map(["a", "b"].map((key) => [key, { text: `${id}${key}` }])) });
const above = (sign, { note }, pad = "") => note ? `${pad}${sign} ${note}\n` : "";
const beside = (sign, { note }) => note ? ` ${sign} ${note}` : "";
const each = (items, write) => Array.from(items, write).join("");
const cellsOf = ({ id, fields }) => [["id", { text: id }], ...fields];
const flat = (sign) => (all) =>
  each(all, (r) => above(sign, r) + each(cellsOf(r), ([key, f]) => `${above(sign, f)}${r.id}_${key}=${f.text}\n`));

const WRITERS = {
  yaml: (all) =>
    `list:\n${
      each(all, (r) =>
        `${above("#", r, "  ")}  - id: ${r.id}\n` + each(r.fields, ([key, f]) =>
          `    ${key}: '${f.text}'${beside("#", f)}\n`))
    }`,
  jsonc: (all) =>
    `{\n  "list": [\n${
      each(all, (r) =>
        `${above("//", r, "    ")}    {\n${
          each(cellsOf(r), ([key, f]) =>
            `      "${key}": "${f.text}",${beside("//", f)}\n`)
        }    },\n`)
    }  ],\n}\n`,
  toml: (all) =>
    `v = 1\n${
      each(all, (r) =>
        `\n${above("#", r)}[[list]]\n${
          each(cellsOf(r), ([key, f]) => `${key} = '${f.text}'${beside("#", f)}\n`)
        }`)
    }`,
  ini: (all) =>
    `v = 1\n${
      each(all, (r) =>
        `\n${above(";", r)}[${r.id}]\n${
          each(cellsOf(r), ([key, f]) => `${above(";", f)}${key} = ${f.text}\n`)
        }`)
    }`,
  jsonl: (all) => each(all, (r) => `{${cellsOf(r).map(([key, f]) => `"${key}": "${f.text}"`).join(", ")}}\n`),
  env: flat("#"),
  properties: flat("!"),
};

/** Each gets the records, the index of one, and a word that nothing else has. It returns the members that it touches. */
const CHANGES = {
  set: (all, at, word) => (all[at].fields.get("a").text = word, [`${all[at].id}.a`]),
  add: (
    all,
    at,
    word,
  ) => (all[at].fields.set(`k${word}`, { text: word, note: `on ${word}` }), [`${all[at].id}.${word}`]),
  unset: (all, at) => (all[at].fields.delete("b"), [`${all[at].id}.b`]),
  noteField: (all, at, word) => (all[at].fields.get("a").note = word, [`${all[at].id}.a note`]),
  noteRecord: (all, at, word) => (all[at].note = word, [`${all[at].id}.note`]),
  insert: (all, at, word) => (all.splice(at + 1, 0, { ...newRecord(word), note: `on ${word}` }), [`${word}.`]),
  remove: (all, at) => all.length > 3 ? [`${all.splice(at, 1)[0].id}.`] : [],
};

const changes = fc.array(fc.tuple(fc.constantFrom(...Object.keys(CHANGES)), fc.nat()), { minLength: 1, maxLength: 3 });

function version(steps, side) {
  const all = ["r1", "r2", "r3", "r4", "r5", "r6"].map(newRecord);
  all[2].note = "old";
  const touched = steps.flatMap(([kind, at], step) => CHANGES[kind](all, at % all.length, `${side}${step}x`));
  return { all, touched };
}

/** Each scalar of a value, with its record and its key. */
function factsOf(text, extension) {
  const value = parseDocument(text, formatOfFile(`f.${extension}`), { strict: true });
  const all = Object.entries(value.list ?? value);
  return all.flatMap(([key, r]) =>
    typeof r === "object" ? Object.entries(r).map((pair) => `${r.id} ${pair}`) : `${key} ${r}`
  );
}

const notesOf = (text) => text.match(/(?<=[#;!/] ).*/g) ?? [];

for (const [format, write] of Object.entries(WRITERS)) {
  test(`a merge of ${format} has every change and every new comment, or says that it conflicts`, () => {
    const property = fc.property(changes, changes, (...steps) => {
      const [ours, theirs] = [version(steps[0], "o"), version(steps[1], "t")];
      const texts = [version([]), ours, theirs].map(({ all }) => write(all));
      const merge = (...versions) => mergeDocuments(...versions, { format });
      assert.equal(merge(texts[0], texts[0], texts[2]).text, texts[2]);
      assert.equal(merge(texts[0], texts[1], texts[0]).text, texts[1]);

      const { text, conflicts } = merge(...texts);
      const context = `${texts.join("--------\n")}gave\n${text}`;
      const areApart = ours.touched.every((a) => theirs.touched.every((b) => !a.startsWith(b) && !b.startsWith(a)));
      if (areApart) assert.deepEqual(conflicts, [], context);
      assert.equal(/^<{7} /m.test(text), conflicts.length > 0, context);
      if (conflicts.length > 0) return;
      for (const read of [(each) => factsOf(each, format), notesOf]) {
        const [base, own, other] = texts.map(read);
        const expected = [...new Set([...own, ...other])].filter((fact) =>
          !base.includes(fact) || (own.includes(fact) && other.includes(fact))
        );
        assert.deepEqual(
          read(text).filter((fact) => fact !== "old").sort(),
          expected.filter((fact) => fact !== "old").sort(),
          context,
        );
      }
    });
    fc.assert(property, seeded(200));
  });
}
