import { Loaders } from "@dirobj/directory-to-object";
import assert from "node:assert/strict";
import { test } from "node:test";
import { failure, latin1, load, testEachWay, utf16, utf32 } from "./support.ts";

const SAMPLES = {
  txt: ["café €\nplum\n", "café €\nplum\n"],
  json: ['{\n"name": "café €"\n}\n', { name: "café €" }],
  jsonc: ['// note\n{"name": "café €",}\n', { name: "café €" }],
  json5: ["// note\n{name: 'café €'}\n", { name: "café €" }],
  jsonl: ['{"name": "café €"}\n2\n', [{ name: "café €" }, 2]],
  yaml: ["# note\nname: |\n  café €\n", { name: "café €\n" }],
  toml: ['# note\nname = """\ncafé €\n"""\n', { name: "café €\n" }],
  csv: ['name,n\n"café\n€",1\n', [{ name: "café\n€", n: "1" }]],
  tsv: ["name\tn\ncafé €\t1\n", [{ name: "café €", n: "1" }]],
  env: ["# note\nNAME=café €\nN=1\n", { NAME: "café €", N: "1" }],
};

const SAVED_AGAIN = [
  (text) => `\ufeff${text}`,
  (text) => text.replaceAll("\n", "\r\n"),
  (text) => text.replaceAll("\n", "\r"),
  ...["le", "be"].flatMap((
    order,
  ) => [(text) => utf16(`\ufeff${text}`, order), (text) => utf32(`\ufeff${text}`, order)]),
];

for (const [extension, [text, value]] of Object.entries(SAMPLES)) {
  test(`.${extension} loads the same with a BOM, in UTF-16 and UTF-32, with CRLF or CR, and in upper case`, async () => {
    for (const save of SAVED_AGAIN) assert.deepEqual(await load({ [`n.${extension}`]: save(text) }), { n: value });
    assert.deepEqual(await load({ [`N.${extension.toUpperCase()}`]: text }), { N: value });
    if (extension !== "txt") assert.deepEqual(await load({ [`n.${extension}`]: `\n\n${text}\n\n` }), { n: value });
  });

  test(`.${extension} in a code page names the cause and loads with the option, and needs none in UTF-16`, async () => {
    const files = { [`n.${extension}`]: latin1(text.replace("€", "\x80")) };
    await failure(load(files), "ENCODING", /^n\.\w+: .*legacy code page.*"encoding"/);
    assert.deepEqual(await load(files, { encoding: "windows-1252" }), { n: value });
    for (const bytes of [utf16(text), utf16(text, "be"), utf32(text)]) {
      assert.deepEqual(await load({ [`n.${extension}`]: bytes }), { n: value });
    }
    assert.deepEqual(await load({ [`n.${extension}`]: utf16(text) }, { encoding: "utf-16le" }), { n: value });
  });
}

testEachWay("bytes that are not UTF-8 never become U+FFFD", async (load) => {
  await failure(load({ "w.txt": new Uint8Array([0x61, 0xff]) }), "ENCODING", /^w\.txt: is not valid UTF-8/);
  await failure(load({ "w.txt": new Uint8Array([0xff, 0xfe, 0x3d, 0xd8]) }), "ENCODING", /UTF-16LE/);
});

testEachWay("a one-line text loses its line end, and a longer one keeps it", async (load) => {
  const files = { "a.txt": "plum\n", "b.txt": "plum\r\n", "c.txt": "one\r\ntwo\r\n", "d.txt": "", "e.txt": " plum " };
  assert.deepEqual(await load(files), { a: "plum", b: "plum", c: "one\ntwo\n", d: "", e: " plum " });
  assert.deepEqual(Object.values(await load(files, { exactText: true })), Object.values(files));
});

test("files with no extension load with one line", async () => {
  const value = await load({ password: "81\n", "tls.crt": "x" }, { loaders: [Loaders.textFile({ extension: "" })] });
  assert.deepEqual(value, { password: "81", "tls.crt": "x" });
});
