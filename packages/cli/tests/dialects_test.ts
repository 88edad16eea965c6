// The command's words for files that need another format than their extension gives.
import assert from "node:assert/strict";
import { test } from "node:test";
import { dirobjIn, readTree, writeTree } from "./support.ts";

test("a JSON string of several lines names the flag that reads it", async () => {
  const dirobj = dirobjIn(writeTree({ "arm.json": '{"a": "[concat(1,\n  2)]"}' }));
  assert.match((await dirobj(1, "unpack arm.json out")).stderr, /arm\.json:1:7: .*--from jsonc/);
  await dirobj(0, "unpack arm.json out --from jsonc");
  assert.equal((await dirobj(0, "get out /a --raw")).stdout, "[concat(1,\n  2)]\n");
});

test("the warning about a repeated INI key names the format of lists, and init writes it", async () => {
  const root = writeTree({
    "c/php.ini": "ext[]=a\next[]=b\n",
    "c/plain.ini": "a=1\n",
    "c/web.service": "[Unit]\nAfter=a\nAfter=b\n",
    "c/wg0.conf": "[Peer]\nKey = 1\n\n[Peer]\nKey = 2\n",
  });
  const dirobj = dirobjIn(root);
  assert.match((await dirobj(0, "get c/php.ini /ext[]")).stderr, /--as "FILE=ini-lists"/);
  assert.deepEqual(JSON.parse((await dirobj(0, "get c/php.ini /ext --as php.ini=ini-lists")).stdout), ["a", "b"]);
  await dirobj(0, "init c");
  await dirobj(0, ["set", "c", "/web/Unit/After", '["a", "c", "b"]']);
  assert.equal(readTree(root)["c/web.service"], "[Unit]\nAfter=a\nAfter=c\nAfter=b\n");
  const { stdout, stderr } = await dirobj(0, ["get", "c", ""]);
  assert.deepEqual([JSON.parse(stdout), stderr], [{
    php: { ext: ["a", "b"] },
    plain: { a: "1" },
    web: { Unit: { After: ["a", "c", "b"] } },
    wg0: { Peer: [{ Key: "1" }, { Key: "2" }] },
  }, ""]);
});
