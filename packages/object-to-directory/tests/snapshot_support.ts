import assert from "node:assert/strict";
import { exec, latin1, link, writeTree } from "./support.ts";

/** Every kind of entry that a snapshot must hold. */
export const newOddTree = () =>
  writeTree({
    "café 水.txt": "\ufeffline\r\n",
    "sjis.txt": latin1("\x82\xa0\x82\xa2"),
    "all.bin": Uint8Array.from({ length: 256 }, (_, byte) => byte),
    empty: "",
    "hollow/": "",
    ".hidden/-type": "d",
    "-name/-path": "x",
    ["__proto__"]: "own",
    "constructor/😀": "1",
    "constructor/\uff5e": "2",
    "to file": link("empty"),
    "to directory": link("./.hidden/"),
    dangling: link("../nowhere"),
  });

export function assertSameTree(actual, expected) {
  assert.deepEqual(exec("diff", ["-r", "--no-dereference", actual, expected]), { status: 0, stdout: "", stderr: "" });
}

/** Calls a function that takes a callback, and gives the arguments of every call back. */
export function callsBack(call, ...args) {
  const calls = [];
  return new Promise((resolve) => {
    assert.equal(call(...args, (...result) => void (calls.push(result), setTimeout(resolve, 10, calls))), undefined);
  });
}
