import { truncateSync } from "node:fs";
import { join } from "node:path";
import { link, writeTree } from "./files.ts";
import { tomlRecords } from "./records.ts";
import { cliScript, isWindows, runScript, runtime } from "./runtime.ts";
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

const SMALL_HEAP = { deno: ["-A", "--v8-flags=--max-old-space-size=512"], node: ["--max-old-space-size=512"], bun: [] };

/** Commands on small inputs that could take all of a 512 MB heap, the stack or the time. `expected` is what they say. */
export function hostileCommands() {
  const fan = levels(30, (n) => ["a", "b"].map((name) => [`d${n + 1}/${name}`, link(`../d${n}`)])).flat();
  const aliases = `text: &t ${"x".repeat(100_000)}\ncopies: [${"*t,".repeat(9000)}]\n`;
  const deep = { [`${"d/".repeat(990)}a.json`]: `${'{"a":'.repeat(990)}1${"}".repeat(990)}` };
  const stars = (part) => [{ [`${"a".repeat(60)}.json`]: "1" }, ["pack", "--ignore", `${part.repeat(11)}b`], /^$/];
  const cases = {
    "pack of 9,000 aliases of a long string": [
      { "a.yaml": aliases },
      ["pack"],
      runtime === "bun" ? /^/ : /more than this process can hold/,
    ],
    "check of 9 MB of TOML": [{ "a.toml": tomlRecords(68_000) }, ["check"], /no problems/],
    "check of 9 MB of TOML with a fault at its end": [
      { "a.toml": `${tomlRecords(68_000)}a = b\n` },
      ["check"],
      /1 problem/,
    ],
    "a glob with 11 stars": stars("*a"),
    "a glob with 11 stars and braces": stars("*{a,aa}"),
    ...process.platform === "linux" && {
      "30 levels that link twice to the next": [
        { ...Object.fromEntries(fan), "d0/a.json": "1" },
        ["pack"],
        /links here lead to more than/,
      ],
      "the same, each inside the last": [
        Object.fromEntries(
          levels(30, (n) => ["a", "b"].map((name) => ["d/".repeat(n) + name, link("d")])).flat().concat([[
            `${"d/".repeat(30)}a.json`,
            "1",
          ]]),
        ),
        ["pack"],
        /links here lead to more than/,
      ],
      "set below 990 directories and 990 levels": [
        deep,
        ["set", `${"/d".repeat(990)}${"/a".repeat(991)}`, "2"],
        /1 updated/,
      ],
    },
  };
  return Object.entries(cases).map(([name, [files, [command, ...args], expected]]) => {
    const root = writeTree(files);
    return {
      name,
      expected,
      run: () =>
        runScript(cliScript, [command, root, ...args], {
          flags: SMALL_HEAP[runtime],
          timeout: 60_000,
          stdio: ["ignore", "ignore", "pipe"],
        }),
    };
  });
}
