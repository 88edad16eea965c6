// The same edit gives the same bytes on a file and on its split, and no comment is lost or doubled in silence.
import { iniLoader } from "@dirobj/directory-to-object/ini";
import { joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
import { editDirectory, editFile } from "@dirobj/object-to-directory/edit";
import fc from "fast-check";
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { newPath, readText, seeded, writeTree } from "./support.ts";

/** A member: whether it has a comment above and one beside, a heading, a blank line, and its own members. */
const shapes = fc.letrec((tie) => ({
  members: fc.array(tie("member"), { minLength: 1, maxLength: 4 }),
  member: fc.record({
    above: fc.boolean(),
    beside: fc.boolean(),
    heading: fc.nat(4).map((n) => n === 0),
    blank: fc.boolean(),
    isList: fc.boolean(),
    inner: fc.oneof({ maxDepth: 2 }, fc.constant(undefined), tie("members")),
  }),
})).members;

/** Every key and scalar is unique, and a comment names its owner, as `own_k3_`, or is a heading. */
function write(extension, members, unit) {
  let count = 0;
  const sign = { jsonc: "//", ini: ";" }[extension] ?? "#";
  function commentsOf({ above, beside, heading, blank }, key, pad, isFirst) {
    const lead = (blank && !isFirst ? "\n" : "") + (heading ? `${pad}${sign} head_${key}_\n\n` : "");
    return [lead + (above ? `${pad}${sign} own_${key}_a\n` : ""), beside ? ` ${sign} own_${key}_b` : ""];
  }
  function each(members, pad, spell) {
    return members.map((member, at) => {
      const key = `k${count++}`;
      return spell(member, key, ...commentsOf(member, key, pad, at === 0), at === members.length - 1);
    }).join("");
  }
  const yaml = (members, pad, isList) =>
    each(members, pad, (member, key, lead, beside) =>
      `${lead}${pad}${isList ? "-" : `${key}:`}` +
      (member.inner ? `${beside}\n${yaml(member.inner, pad + unit, member.isList)}` : ` v${key}${beside}\n`));
  const jsonc = (members, pad, isList) =>
    (isList ? "[\n" : "{\n") + each(members, pad + unit, (member, key, lead, beside, isLast) =>
      `${lead}${pad}${unit}${isList ? "" : `"${key}": `}` +
      `${member.inner ? jsonc(member.inner, pad + unit, member.isList) : `"v${key}"`}${isLast ? "" : ","}${beside}\n`) +
    pad + (isList ? "]" : "}");
  const toml = (members, path) =>
    each(
      members.toSorted((a, b) => !!a.inner - !!b.inner),
      "",
      (member, key, lead, beside) =>
        member.inner
          ? `${lead}[${path}${key}]${beside}\n${toml(member.inner, `${path}${key}.`)}`
          : `${lead}${key} = "v${key}"${beside}\n`,
    );
  const body = {
    yaml: () => yaml(members, ""),
    jsonc: () => `${jsonc(members, "")}\n`,
    toml: () => toml(members, ""),
    ini: () => toml(members, "").replace(/^\[.*\./gm, "["),
  };
  return `${sign} head_top_\n\n${body[extension]()}\n${sign} head_end_\n`;
}

function placesIn(value, found = []) {
  for (const key of Object.keys(value)) {
    found.push([value, key]);
    if (typeof value[key] === "object") placesIn(value[key], found);
  }
  return found;
}

const holds = (value, container) => typeof value === "object" && placesIn(value).some(([each]) => each === container);
const take = (parent, key) => Array.isArray(parent) ? parent.splice(key, 1)[0] : [parent[key], delete parent[key]][0];
const put = (parent, near, key, value) => Array.isArray(parent) ? parent.splice(near, 0, value) : parent[key] = value;

/** Only "remove" and "replace" may take comments away. */
const EDITS = {
  set: ([parent, key]) => typeof parent[key] === "string" && (parent[key] = "changed"),
  add: ([parent, key]) => put(parent, key, "added", "new"),
  addRecord: ([parent, key]) => put(parent, key, "added", { name: "new", more: { list: [1, 2] } }),
  remove: ([parent, key]) => take(parent, key),
  replace: ([parent, key]) => parent[key] = typeof parent[key] === "string" ? { new: 1 } : "new",
  rename: ([parent, key]) => put(parent, 0, "renamed", take(parent, key)),
  move([parent, key], [target, near]) {
    if (!holds(parent[key], target)) put(target, near, Array.isArray(parent) ? "moved" : key, take(parent, key));
  },
  wrap: ([parent, key]) => typeof parent[key] === "object" && (parent[key] = { inner: parent[key] }),
  swap([a, i], [b, j]) {
    const areApart = [a[i], b[j]].every((each) => typeof each === "object") && !holds(a[i], b) && !holds(b[j], a);
    if (areApart) [a[i], b[j]] = [b[j], a[i]];
  },
};

const commentsIn = (text) => text.match(/(?:own|head)_\w+/g) ?? [];

for (const extension of ["yaml", "jsonc", "toml"]) {
  test(`an edit of a .${extension} file and of its split agree, and keep its comments`, async () => {
    const kinds = fc.constantFrom(...Object.keys(EDITS));
    const layouts = fc.tuple(fc.constantFrom("  ", "    "), fc.integer({ min: 1, max: 3 }));
    const property = fc.asyncProperty(
      shapes,
      layouts,
      kinds,
      fc.nat(),
      fc.nat(),
      async (shape, layout, kind, ...at) => {
        const [before, name, root] = [write(extension, shape, layout[0]), `f.${extension}`, newPath()];
        const file = join(writeTree({ [name]: before }), name);
        await splitDocument(file, root, { depth: layout[1] });
        let gone = "";
        function edit(value) {
          const places = placesIn(value);
          const [from, to] = at.map((n) => places[n % places.length]);
          const [key, old] = [from[1], from[0][from[1]]];
          if (kind === "remove" || (kind === "replace" && typeof old === "object")) gone = JSON.stringify([key, old]);
          EDITS[kind](from, to);
        }
        const [ofFile, ofSplit] = [[], []];
        await editFile(file, edit, { onWarning: ({ code }) => ofFile.push(code) });
        await editDirectory(root, edit, { onWarning: ({ code }) => ofSplit.push(code) });
        const after = readText(file);
        const context = `${kind} in\n${before}\ngave\n${after}`;
        assert.deepEqual([new TextDecoder().decode(await joinDocument(root)), ofSplit], [after, ofFile], context);

        const left = commentsIn(after);
        assert.equal(new Set(left).size, left.length, `a comment is doubled: ${context}`);
        const lost = commentsIn(before).filter((comment) => !left.includes(comment));
        // An item of a list has no key, so what goes with a container is told only by having gone with one.
        const isExcused = (comment) =>
          /[[{].*[[{]/.test(gone)
            ? !/top|end/.test(comment)
            : comment.startsWith("own") && gone.includes(`${comment.split("_")[1]}"`);
        if (!ofFile.includes("COMMENTS")) assert.deepEqual(lost.filter((each) => !isExcused(each)), [], context);
      },
    );
    await fc.assert(property, seeded(80));
  });
}

test("a key that moves to another INI section takes its comments along, and leaves the headings", async () => {
  const property = fc.asyncProperty(shapes, fc.nat(), fc.nat(), async (shape, from, to) => {
    const before = write("ini", shape);
    const file = join(writeTree({ "f.ini": before }), "f.ini");
    await editFile(file, (value) => {
      const pairs = placesIn(value).filter(([parent, key]) => typeof parent[key] === "string");
      EDITS.move(pairs[from % pairs.length], pairs[to % pairs.length]);
    }, { loaders: [iniLoader()], onWarning: ({ code }) => assert.equal(code, "ORDER") });
    const after = readText(file);
    assert.deepEqual(commentsIn(after).sort(), commentsIn(before).sort(), after);
    for (const [, key] of after.matchAll(/own_(k\d+)_a/g)) assert.match(after, new RegExp(`${key}_a\n\\[?${key}\\b`));
  });
  await fc.assert(property, seeded(40));
});
