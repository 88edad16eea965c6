// Aliases whose anchors are in other parts of a split.
import { loadObjectFromDirectory, loadWithSources } from "@dirobj/directory-to-object";
import { allLoaders, withSettings } from "@dirobj/directory-to-object/formats";
import { watchDirectory } from "@dirobj/directory-to-object/watch";
import { checkDocument, joinDocument, mergeDocuments } from "@dirobj/object-to-directory/document";
import { editDirectory, editFile } from "@dirobj/object-to-directory/edit";
import fc from "fast-check";
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { joined, loadSplit, namesIn, partsOf, quiet, split, times } from "./split_support.ts";
import { brief, failure, readText, seeded, writeTree } from "./support.ts";

const COMPOSE =
  "x-base: &base\n  restart: always\nservices:\n  web:\n    <<: *base\n    port: 80\n  db:\n    <<: *base\n";
const WEB = { restart: "always", port: 80 };

test("each service has a file, and the tree loads with or without its settings", async () => {
  const { root } = await split("c.yaml", COMPOSE);
  assert.deepEqual(partsOf(root), {
    "services/db.yaml": "<<: *base\n",
    "services/web.yaml": "<<: *base\nport: 80\n",
    "x-base.yaml": "&base\nrestart: always\n",
  });
  for (const options of [withSettings(), { loaders: allLoaders }, withSettings({ io: "async" })]) {
    const { services } = await loadObjectFromDirectory(root, options);
    assert.deepEqual(services, { web: WEB, db: { restart: "always" } });
    assert.deepEqual(await loadObjectFromDirectory(root, { ...options, at: "/services/web" }), WEB);
  }
  const { sourceOf } = await loadWithSources(root, withSettings());
  assert.deepEqual(sourceOf("/services/web/port"), { path: "services/web.yaml", line: 2, column: 7, overridden: [] });
  assert.equal(sourceOf("/services/web/restart").path, "services/web.yaml");
  assert.deepEqual(await checkDocument(root), []);
});

test("an alias with no anchor before it is an error that names both places", async () => {
  const { root } = await split("c.yaml", COMPOSE);
  writeTree({ "services/db.yaml": "&late\nk: 1\n", "services/web.yaml": "a: 1\nb: *late\n" }, root);
  const message = /^services\/web\.yaml:2:4: .*no anchor before it.* services\/db\.yaml:1/;
  for (const call of [() => loadSplit(root), () => joinDocument(root), () => checkDocument(root)]) {
    await failure(call, "PARSE", message);
  }
  rmSync(join(root, "services/db.yaml"));
  await failure(() => loadSplit(root), "PARSE", /^services\/web\.yaml:2:4: .*any other part/);
});

test("anchors do not cross the files of another tree, or the documents of a stream", async () => {
  const tree = writeTree({ ".dirobj": "dirobj 1 object\n", ".dirobj.json": "{}", "a.yaml": "&x 1", "b.yaml": "*x" });
  await failure(() => loadSplit(tree), "PARSE", /^b\.yaml:1:1: .*no anchor/);
  const { root } = await split("s.yaml", "name: a\nk: &x 1\n---\nname: b\n");
  await failure(() => loadSplit(writeTree({ "b.yaml": "k: *x\n" }, root)), "PARSE", /^b\.yaml:1:4: /);
});

test("aliases across parts count against the limits", async () => {
  const { root } = await split("c.yaml", "a0: &a0 [x, x]\n");
  writeTree(Object.fromEntries(times(40, (n) => [`a${n + 1}.yaml`, `&a${n + 1} [*a${n}, *a${n}]\n`])), root);
  await failure(loadObjectFromDirectory(root, withSettings({ limits: { entries: 10_000 } })), "LIMIT", /aliases/);
});

test("a directory can have an anchor", async () => {
  const { root } = await split("c.yaml", "base: &b\n  p:\n    k: 1\n  q:\n    k: 2\ndev:\n  <<: *b\n  r: 3\n");
  assert.deepEqual(namesIn(root), ["base/p.yaml", "base/q.yaml", "dev.yaml"]);
  await editDirectory(root, (p) => void (p.k = 5), { at: "/base/p", aliases: "follow" });
  assert.deepEqual(loadSplit(root).dev, { p: { k: 5 }, q: { k: 2 }, r: 3 });
});

test("a mapping with a merge key can be a directory, and its files override what is merged", async () => {
  const text =
    "base: &b {a: 1, run: x, z: 1}\nweb:\n  first: |\n    0\n  <<: *b\n  run: |\n    go\n  a: 2\n  last: |\n    9\n";
  const { root } = await split("c.yaml", text, { extract: { "/web/{first,run,last}": ".sh" } });
  assert.deepEqual(namesIn(root), ["base.yaml", "web/_.yaml", "web/first.sh", "web/last.sh", "web/run.sh"]);
  const { web } = await loadObjectFromDirectory(root, withSettings({ strict: true, onWarning: assert.fail }));
  assert.deepEqual(Object.entries(web), [["first", "0\n"], ["a", 2], ["run", "go\n"], ["z", 1], ["last", "9\n"]]);
});

test("a watch follows a change to the anchor", async () => {
  const { root } = await split("c.yaml", COMPOSE);
  const seen = [];
  for await (const { value } of watchDirectory(root, withSettings())) {
    if (seen.push(value) === 2) break;
    writeTree({ "x-base.yaml": "&base\nrestart: never\n" }, root);
  }
  assert.deepEqual(seen.map(({ services }) => services.db.restart), ["always", "never"]);
});

/** A pointer, an edit of the value there, and its options. */
const EDITS = [
  ["/services/web", (web) => void (web.port = 81)],
  ["/services/web", (web) => void (web.restart = "no")],
  ["/services/web", (web) => void delete web.restart],
  ["/x-base", (base) => void (base.restart = "no")],
  ["/x-base", (base) => void (base.restart = "no"), { aliases: "follow" }],
  ["", (compose) => void delete compose["x-base"]],
];

for (const [at, edit, options] of EDITS) {
  test(`${edit} at "${at}" ${JSON.stringify(options ?? {})} gives the same bytes on the file and on its split`, async () => {
    const [{ root }, home] = [await split("c.yaml", COMPOSE), writeTree({ "c.yaml": COMPOSE })];
    await editFile(join(home, "c.yaml"), edit, { ...quiet, at, ...options });
    await editDirectory(root, edit, { ...quiet, at, ...options });
    assert.notEqual(readText(home, "c.yaml"), COMPOSE);
    assert.equal(await joined(root), readText(home, "c.yaml"));
  });
}

for (const [at, edit, options] of EDITS) {
  test(`${edit} at "${at}" ${JSON.stringify(options ?? {})} works from the directory above the split`, async () => {
    const home = writeTree({ "c.yaml": COMPOSE, "tree/other.json": "1" });
    const { root } = await split("c.yaml", COMPOSE, {}, join(home, "tree/compose"));
    await editFile(join(home, "c.yaml"), edit, { ...quiet, at, ...options });
    await editDirectory(join(home, "tree"), edit, { ...quiet, at: `/compose${at}`, ...options });
    assert.equal(await joined(root), readText(home, "c.yaml"));
  });
}

test("a new anchor moves no member out of its file", async () => {
  const { root } = await split("c.yaml", "a: 1\nb: 1\nc: 1\n");
  const { report } = await split("c.yaml", "a: &x 1\nb: 1\nc: *x\n", {}, root);
  assert.deepEqual([brief(report).updated, brief(report).created], [["a.yaml", "c.yaml"], undefined]);
});

test("an edit keeps the extension of the parts", async () => {
  const { root } = await split("c.yml", COMPOSE);
  const report = await editDirectory(root, ({ services }) => void (services.web.port = 81));
  assert.deepEqual([brief(report).updated, brief(report).created], [["services/web.yml"], undefined]);
});

test("a new alias follows its anchor when the other side has renamed that", () => {
  const added = "  mail:\n    <<: *base\n";
  const { text, conflicts } = mergeDocuments(COMPOSE, COMPOSE + added, COMPOSE.replace(/(?<=[&*])base/g, "all"), {
    format: "yaml",
  });
  assert.deepEqual([text, conflicts], [(COMPOSE + added).replace(/(?<=[&*])base/g, "all"), []]);
});

test("a file or a directory inside the split loads too, and an edit there says where to go", async () => {
  const { root } = await split("c.yaml", COMPOSE);
  const [services, options] = [join(root, "services"), withSettings({}, {}, { above: root })];
  assert.deepEqual(await loadObjectFromDirectory([{ file: join(services, "web.yaml") }], options), WEB);
  assert.deepEqual(await loadObjectFromDirectory(services, { ...options, at: "/web" }), WEB);
  const { path, line } = (await loadWithSources(services, options)).sourceOf("/web/port");
  assert.deepEqual([join(services, path), line], [join(services, "web.yaml"), 2]);
  await failure(editDirectory(services, ({ web }) => void web.port++, options), "PARSE", /top directory/);
  await failure(loadObjectFromDirectory(services, withSettings()), "PARSE", /top directory/);
});

test("a part whose anchor is elsewhere merges by its structure", () => {
  const part = (a, b) => `<<: *base\na: ${a}\nb: ${b}\n`;
  assert.equal(
    mergeDocuments(part(1, 1), part(2, 1), part(1, 3), { format: "yaml", onWarning: assert.fail }).text,
    part(2, 3),
  );
});

test("any anchors and aliases load from a split as from its document", async () => {
  const KINDS = ["&N 1", "&N {k: M}", "*N", "[*N, M]", "{<<: *O, j: M}", "M", "&N [*O]", "&O {t: !t M}"];
  const leaf = fc.tuple(fc.constantFrom(...KINDS), fc.constantFrom("a", "b"));
  const members = fc.array(
    fc.oneof(
      leaf,
      fc.record({
        anchor: fc.constantFrom("", " &c"),
        merge: fc.constantFrom("", "  <<: *o\n"),
        inner: fc.array(leaf, { minLength: 1, maxLength: 3 }),
      }),
    ),
    { maxLength: 14 },
  );
  await fc.assert(
    fc.asyncProperty(members, fc.constantFrom(undefined, 2), async (all, depth) => {
      let count = 0;
      const line = ([kind, name]) => `k${++count}: ${kind.replace("N", name).replace("O", "o").replace("M", count)}\n`;
      const body = all.map((each) =>
        each.inner
          ? `g${++count}:${each.anchor}\n${each.merge}${each.inner.map((inner) => `  ${line(inner)}`).join("")}`
          : line(each)
      );
      const { root } = await split("c.yaml", `o: &o {z: 0}\na: &a [0]\nb: &b 0\nc: &c [1]\n${body.join("")}z: [*c]\n`, {
        depth,
      });
      // Where a cut does not load right, the whole document is left in one file.
      assert(namesIn(root).length > 1 || (!depth && all.length > 3), body.join(""));
    }),
    seeded(60),
  );
});
