// The commands on large documents, each in a process of its own, with the most memory that the process had.
import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { newPath, readText, writeTree } from "../support/files.ts";
import { repeat } from "../support/records.ts";
import { cliScript, commandLine, exec, script } from "../support/runtime.ts";
import { DOCUMENT, succeed } from "./github.ts";
import { median, race, report } from "./measure.ts";

const usageFile = newPath("usage");

/** Gives the peak in MB. */
function measured(command, args, options) {
  succeed(exec("/usr/bin/time", ["-f", "%M", "-o", usageFile, command, ...args], options));
  return Number(readText(usageFile)) / 1024;
}

const dirobj = (...args) => measured(...commandLine(cliScript, args));
const assertSameFile = (a, b) => assert(readFileSync(a).equals(readFileSync(b)), `${a} and ${b} differ`);

async function raceWithMemory(work, contenders) {
  const peaks = {};
  const noting = Object.entries(contenders).map(([name, run]) => [name, () => (peaks[name] ??= []).push(run())]);
  report(work, await race(Object.fromEntries(noting), 7, { prepare: () => exec("sync", []) }));
  report(
    "  their memory",
    Object.fromEntries(Object.entries(peaks).map(([name, all]) => [name, `${median(all).toFixed(0)} MB`])),
  );
}

export async function documents() {
  const home = writeTree({ "api.json": readText(DOCUMENT) });
  const [json, yaml, root, joined] = ["api.json", "api.yaml", "api", "joined.json"].map((name) => join(home, name));
  dirobj("sync", json, root);
  await raceWithMemory("GitHub's as JSON", {
    jq: () => measured("sh", ["-c", 'jq . "$0" > "$1"', json, newPath("api.json")]),
    split: () => dirobj("split", json, newPath()),
    join: () => (rmSync(joined, { force: true }), dirobj("join", root, "-o", joined)),
    "sync --check": () => dirobj("sync", "--check", json, root),
  });
  assertSameFile(joined, json);

  dirobj("pack", json, "-o", yaml);
  await raceWithMemory("GitHub's as YAML", {
    "js-yaml": () => measured(...commandLine(script("tests/bench/parse_yaml"), [yaml])),
    split: () => dirobj("split", yaml, newPath()),
  });
}

const PROSE = "The quay is closed to ships of over twelve metres while the channel is being dredged. ";

/** About 1 KB as JSON. */
function record(n, isDistinct) {
  const parts = repeat(6, (at) => ({ at, note: PROSE.slice(at * 9), tags: ["a", "b"] }));
  return { name: isDistinct ? `berth-${n}` : "berth", depth: 1, parts };
}

const WRITERS = {
  json: (items) => `${JSON.stringify({ first: 1, items, last: 1 }, null, 2)}\n`,
  yaml: (items) => {
    const part = ({ at, note }) => `      - at: ${at}\n        note: ${note.trim()}\n        tags: [a, b]\n`;
    const item = ({ name, depth, parts }) =>
      `  - name: ${name}\n    depth: ${depth}\n    parts:\n${parts.map(part).join("")}`;
    return `first: 1\nitems:\n${items.map(item).join("")}last: 1\n`;
  },
};

function timed(...args) {
  const start = performance.now();
  const mb = dirobj(...args);
  return { mb, ms: performance.now() - start };
}

function commandsOn(format, count, isDistinct) {
  const items = repeat(count, (n) => record(n, isDistinct));
  const changed = (at) => WRITERS[format](items.with(at, { ...items[at], depth: 2 }));
  const base = WRITERS[format](items);
  // A key is added on one side and changed on the other, in lines that git cannot merge.
  const [ours, theirs] = [
    changed(1).replace(/(last"?: )1/, "$12"),
    changed(count - 2).replace(
      /("?)last/,
      (_, quote) => `${quote}new${quote}: 1${quote && ","}\n${quote && "  "}${quote}last`,
    ),
  ];
  const home = writeTree({
    [`d.${format}`]: base,
    [`b.${format}`]: base,
    [`o.${format}`]: ours,
    [`t.${format}`]: theirs,
  });
  const [file, ...versions] = ["d", "b", "o", "t"].map((name) => join(home, `${name}.${format}`));
  const [root, output] = [join(home, "d"), join(home, `out.${format}`)];
  const figures = { split: timed("split", file, root), join: timed("join", root, "-o", output) };
  assertSameFile(output, file);
  dirobj("sync", file, root);
  writeFileSync(file, ours);
  writeFileSync(join(root, `first.${format}`), "2\n");
  figures.sync = timed("sync", file, root);
  figures.merge = timed("merge", ...versions, "-o", output);
  figures.set = timed("set", versions[0], "$.items[?@.depth == 1].depth", "3");
  rmSync(home, { recursive: true });
  return figures;
}

export function tenfold() {
  for (const format of Object.keys(WRITERS)) {
    for (const isDistinct of [true, false]) {
      const [small, large] = [2000, 20_000].map((count) => commandsOn(format, count, isDistinct));
      const ratio = (name, of) => (large[name][of] / small[name][of]).toFixed(1);
      const cell = (name) =>
        `${ratio(name, "ms")}× ${ratio(name, "mb")}× (${(large[name].ms / 1000).toFixed(1)} s, ${
          large[name].mb.toFixed(0)
        } MB)`;
      report(
        `${format}, ${isDistinct ? "distinct" : "equal"} items`,
        Object.fromEntries(Object.keys(large).map((name) => [name, cell(name)])),
      );
    }
  }
}

/** With the runtime's default heap. */
export function huge() {
  for (const [format, megabytes] of [["json", 100], ["yaml", 50]]) {
    const count = Math.ceil(megabytes * 1e6 / WRITERS[format](repeat(100, (n) => record(n, true))).length * 100);
    const home = writeTree({ [`d.${format}`]: WRITERS[format](repeat(count, (n) => record(n, true))) });
    const [file, root, output] = [`d.${format}`, "d", `out.${format}`].map((name) => join(home, name));
    const figures = { split: timed("split", file, root), join: timed("join", root, "-o", output) };
    assertSameFile(output, file);
    report(
      `${megabytes} MB of ${format}, ${count} items`,
      Object.fromEntries(
        Object.entries(figures).map(([name, { ms, mb }]) => [name, `${(ms / 1000).toFixed(1)} s, ${mb.toFixed(0)} MB`]),
      ),
    );
    rmSync(home, { recursive: true });
  }
}
