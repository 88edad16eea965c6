import { truncateSync } from "node:fs";
import { join } from "node:path";
import { link, writeTree } from "./files.ts";
import { isWindows } from "./runtime.ts";
import process from "node:process";

const LEVELS = 10_000;
const nested = (open, close) => `${open.repeat(LEVELS)}1${close.repeat(LEVELS)}`;
const levels = (count, make) => Array.from({ length: count }, (_, level) => make(level));

/** Small trees that would take all of the memory or the time, each with the limit that must refuse it. */
export function hostileTrees() {
  const sparse = writeTree({ "big.json": "" });
  if (!isWindows) truncateSync(join(sparse, "big.json"), 5 * 2 ** 30);
  const bomb = `a0: &a0 [x]\n${levels(30, (n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]\n`).join("")}`;
  const fan = levels(40, (n) => ["a", "b"].map((name) => [`d${n}/${name}`, link(`../d${n + 1}`)])).flat();
  const deepFiles = {
    "a.json": nested("[", "]"),
    "a.jsonl": nested('{"a":', "}"),
    "a.jsonc": nested("[", "]"),
    "a.json5": nested("{a:", "}"),
    "a.yaml": nested("[", "]"),
    "a.yml": nested("- ", ""),
    "a.toml": `a = ${nested("[", "]")}`,
    "b.toml": `[${"a.".repeat(LEVELS)}a]`,
  };
  return [
    ...Object.entries(deepFiles).map(([name, text]) => ({
      name: `10,000 levels in ${name}`,
      limit: "depth",
      root: writeTree({ [name]: text }),
    })),
    ...process.platform === "linux"
      ? [{ name: "1,100 nested directories", limit: "depth", root: writeTree({ ["d/".repeat(1100)]: "" }) }]
      : [],
    ...isWindows ? [] : [{ name: "a sparse 5 GB file", limit: "fileBytes", root: sparse }],
    { name: "an alias bomb", limit: "entries", root: writeTree({ "bomb.yaml": bomb }) },
    {
      name: "links that fan out",
      limit: "entries",
      root: writeTree({ ...Object.fromEntries(fan), "d40/a.json": "1" }),
    },
  ];
}
