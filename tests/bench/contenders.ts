// The ways to load and to store a tree of JSON files. Each gives the same result.
import { loadObjectFromDirectory, loadObjectFromDirectorySync } from "@dirobj/directory-to-object";
import { storeObjectToDirectory, storeObjectToDirectorySync } from "@dirobj/object-to-directory";
import fixturify from "fixturify";
import fs from "node:fs";
import { createRequire } from "node:module";
import { loadFloor, storeFloor, toText } from "./floor.ts";

const require = createRequire(import.meta.url);
const requireAll = require("require-all");

async function loadAwaiting(directory) {
  const value = {};
  for (const entry of await fs.promises.readdir(directory, { withFileTypes: true })) {
    const path = `${directory}/${entry.name}`;
    if (entry.isDirectory()) value[entry.name] = await loadAwaiting(path);
    else value[entry.name.slice(0, -5)] = JSON.parse(await fs.promises.readFile(path, "utf8"));
  }
  return value;
}

async function storeAwaiting(directory, value, levels) {
  await fs.promises.mkdir(directory);
  for (const [key, member] of Object.entries(value)) {
    if (levels > 1) await storeAwaiting(`${directory}/${key}`, member, levels - 1);
    else await fs.promises.writeFile(`${directory}/${key}.json`, toText(member));
  }
}

function parseTexts(tree) {
  const value = {};
  for (const name in tree) {
    if (typeof tree[name] === "string") value[name.slice(0, -5)] = JSON.parse(tree[name]);
    else value[name] = parseTexts(tree[name]);
  }
  return value;
}

function toTexts(value, levels) {
  const tree = {};
  for (const key in value) {
    if (levels > 1) tree[key] = toTexts(value[key], levels - 1);
    else tree[`${key}.json`] = toText(value[key]);
  }
  return tree;
}

export function forgetRequiredFiles() {
  for (const path of Object.keys(require.cache)) if (path.endsWith(".json")) delete require.cache[path];
}

export const loaders = {
  floor: (root) => loadFloor(root),
  "dirobj sync": (root) => loadObjectFromDirectorySync(root),
  "dirobj async": (root) => loadObjectFromDirectory(root),
  "await loop": loadAwaiting,
  fixturify: (root) => parseTexts(fixturify.readSync(root)),
  "require-all": (root) => requireAll({ dirname: root, filter: /^(.+)\.json$/ }),
};

export const storers = {
  floor: storeFloor,
  "dirobj sync": (root, value) => storeObjectToDirectorySync(root, value),
  "dirobj async": (root, value) => storeObjectToDirectory(root, value),
  "await loop": storeAwaiting,
  fixturify: (root, value, levels) => fixturify.writeSync(root, toTexts(value, levels)),
};
