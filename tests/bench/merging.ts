// A merge of a list of records in which both sides have changed neighbouring lines, beside git's line merge.
import { writeDocument } from "@dirobj/object-to-directory";
import { mergeDocuments } from "@dirobj/object-to-directory/document";
import "@dirobj/object-to-directory/formats";
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeTree } from "../support/files.ts";
import { repeat } from "../support/records.ts";
import { race, report } from "./measure.ts";

/** Every fiftieth record gets a change in each of the `fields`. */
function version(count, format, ...fields) {
  const cell = (n, field) => `${field} ${n}${n % 50 === 0 && fields.includes(field) ? " changed" : ""}`;
  const list = repeat(count, (n) => ({ id: `r${n}`, a: cell(n, "a"), b: cell(n, "b"), c: cell(n, "c") }));
  return writeDocument(format === "csv" ? list : { list }, format);
}

export async function merge() {
  for (const format of ["json", "yaml", "toml", "csv"]) {
    const times = [];
    for (const count of [2000, 20_000]) {
      const [base, ours, theirs] = [[], ["a"], ["b"]].map((fields) => version(count, format, ...fields));
      const cwd = writeTree({ base, ours, theirs });
      const check = ({ text }, _, name) => name === "dirobj" && assert.equal(text, version(count, format, "a", "b"));
      const figures = await race(
        {
          git: () => spawnSync("git", ["merge-file", "-p", "ours", "base", "theirs"], { cwd, maxBuffer: 2 ** 28 }),
          dirobj: () => mergeDocuments(base, ours, theirs, { format }),
        },
        3,
        { check },
      );
      times.push(figures.dirobj.ms);
      report(`merge ${count} records of ${format}`, figures);
    }
    report("  ten times the input", { dirobj: { ratio: times[1] / times[0], ms: times[1] } });
  }
}
