import { Loaders } from "@dirobj/directory-to-object";
import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import picomatch from "picomatch";
import { seeded } from "./support.ts";

const joined = (parts, size) => fc.array(fc.constantFrom(...parts), size).map((chosen) => chosen.join(""));
const PARTS = "* * * * ** /**/ / a a b . ? [ab] [!a] {a,b/} {1..3} !(a) +(a|b) @(a|*b) ?(b) (a|b) \\* ! [[:digit:]]";

test("a glob with many stars matches what picomatch matches", () => {
  const answers = new Set();
  fc.assert(
    fc.property(
      joined(PARTS.split(" "), { maxLength: 6 }),
      fc.array(joined(["a", "b", "/a", "/b", "a.", "2", "*"])),
      (middle, paths) => {
        for (const glob of [`/*${middle}*a*b*`, `!**/*a*${middle}*b*`]) {
          const [loader, expected] = [
            Loaders.textFile().whenPathMatches(glob),
            picomatch(glob, { dot: true, windows: false }),
          ];
          for (const relativePath of paths.map((path) => `/a${path}ab`)) {
            const answer = loader.canLoadValue({ name: "a", type: "file", url: new URL("file:///a"), relativePath });
            assert.equal(answer, expected(relativePath), `${glob} on ${relativePath}`);
            answers.add(answer);
          }
        }
      },
    ),
    seeded(200),
  );
  assert.equal(answers.size, 2);
});
