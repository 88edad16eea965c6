// Two branches change different records of an array directory. git then merges them right, or finds a conflict.
import { loadObjectFromDirectorySync as load } from "@dirobj/directory-to-object";
import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import fc from "fast-check";
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { commandIn } from "../../packages/cli/tests/support.ts";
import { seeded } from "../support/checks.ts";
import { newPath } from "../support/files.ts";
import { commitAll, git, hasGit } from "../support/runtime.ts";

const COUNT = 12;
const record = (id, at) => ({ id, type: "panel", x: at % 3, y: at % 2, w: 4, h: 2, note: "", enabled: true });
const byId = (records) => records.toSorted((a, b) => a.id < b.id ? -1 : 1);

const changes = fc.array(
  fc.record({
    kind: fc.constantFrom("insert", "delete", "move", "copy", "edit", "edit"),
    pick: fc.nat(99),
    place: fc.nat(99),
  }),
  { minLength: 1, maxLength: 3 },
);

/** A branch touches only the records of its own parity, and names its new ones after itself. */
function change(records, { kind, pick, place }, branch, count, moved) {
  const own = records.filter(({ id }) => /^r/.test(id) && Number(id.slice(1)) % 2 === branch);
  const chosen = byId(own)[pick % own.length];
  const put = (item) => records.splice(place % (records.length + 1), 0, item);
  const id = `new-${branch}-${count}`;
  if (kind === "insert") put(record(id, pick));
  else if (kind === "edit") Object.assign(chosen, pick % 2 ? { enabled: false } : { x: 9, y: 9 });
  else if (kind === "copy") put({ ...chosen, id }), Object.assign(chosen, { x: 7, y: 7 });
  else records.splice(records.indexOf(chosen), 1);
  if (kind === "move") put(chosen), moved.add(chosen.id);
}

const changed = (root, apply) => ((value) => (apply(value.records), value))(load(root));
const WAYS = {
  store: (root, apply) => storeObjectToDirectory(root, changed(root, apply)),
  edit: (root, apply) => editDirectory(root, ({ records }) => void apply(records)),
  unpack: (root, apply) => commandIn(root)(0, "unpack - .", JSON.stringify(changed(root, apply))),
};
const branches = fc.record({ way: fc.constantFrom(...Object.keys(WAYS)), steps: changes, isOneCommit: fc.boolean() });

test("every merge of independent changes is right or a conflict", { skip: !hasGit }, async () => {
  const counts = { right: 0, conflict: 0 };
  await fc.assert(
    fc.asyncProperty(branches, branches, async (...both) => {
      const root = newPath();
      const records = Array.from({ length: COUNT }, (_, at) => record(`r${at}`, at));
      await storeObjectToDirectory(root, { records }, [Handlers.auto({ split: "/records" })]);
      commitAll(root);
      git(root, "tag", "base");
      const [orders, moved] = [[], new Set()];
      for (const [branch, { way, steps, isOneCommit }] of both.entries()) {
        git(root, "checkout", "-qb", `b${branch}`, "base");
        const edits = steps.map((step, count) => (items) => change(items, step, branch, count, moved));
        for (const apply of isOneCommit ? [(items) => edits.forEach((edit) => edit(items))] : edits) {
          await WAYS[way](root, apply);
        }
        edits.forEach((edit) => edit(records));
        git(root, "add", "-A");
        git(root, "commit", "-qm", "change", "--allow-empty");
        orders.push(load(root).records.map(({ id }) => id));
      }
      try {
        git(root, "merge", "-q", "--no-edit", "b0");
      } catch (error) {
        assert.match(error.message, /CONFLICT \(content\): Merge conflict in records\/\.dirobj\n[^\n]*\n?$/);
        return void counts.conflict++;
      }
      const merged = load(root).records;
      assert.deepEqual(byId(merged), byId(records));
      // Where both branches have two records in one order, so has the merge, unless each was moved past a third.
      const ids = merged.map(({ id }) => id);
      const isBefore = (order, a, b) => order.includes(a) && order.indexOf(a) < order.indexOf(b);
      const swapped = ids.filter((a, at) =>
        ids.slice(0, at).some((b) => !(moved.has(a) && moved.has(b)) && orders.every((order) => isBefore(order, a, b)))
      );
      assert.deepEqual(swapped, []);
      counts.right++;
      rmSync(join(root, ".."), { recursive: true });
    }),
    seeded(15),
  );
  console.log(counts);
  assert(counts.right > 0);
});
