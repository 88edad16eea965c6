import { parseDocument } from "@dirobj/directory-to-object";
import { newCsvFormat } from "@dirobj/directory-to-object/csv";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { seeded } from "./support.ts";

const cells = fc.array(fc.constantFrom("a", "é", " ", '"', '""', '"x"', '",\n"'), { maxLength: 3 }).map((parts) =>
  parts.join("")
);

test("CSV's cells are those that csv-parse reads, stray quotes and all", () => {
  let compared = 0;
  fc.assert(
    fc.property(fc.array(fc.tuple(cells, cells), { maxLength: 3 }), fc.boolean(), (rows, ltrim) => {
      const text = [ltrim ? "k, x, y" : "k,x,y", ...rows.map((row) => `k,${row}`)].join("\n");
      let expected;
      try {
        expected = parse(text, { columns: true, relax_quotes: true, ltrim });
      } catch {
        return;
      }
      assert.deepEqual(parseDocument(text, newCsvFormat("CSV", ",")), expected);
      compared++;
    }),
    seeded(500),
  );
  assert(compared > 100);
});
