import assert from "node:assert/strict";
import { test } from "node:test";
import { hostileCommands } from "../support/hostile.ts";

for (const { name, expected, run } of hostileCommands()) {
  test(`with a heap of 512 MB, it works or is refused clearly: ${name}`, () => {
    const { status, stderr } = run();
    assert.match(stderr, expected);
    assert(status === 0 || status === 1);
  });
}
