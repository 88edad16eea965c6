// Loads and stores, beside the floor and the peers.
import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { yamlLoader } from "@dirobj/directory-to-object/yaml";
import { storeObjectToDirectory } from "@dirobj/object-to-directory";
import { yamlHandler } from "@dirobj/object-to-directory/yaml";
import { load as parseYaml } from "js-yaml";
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { newPath, stamps } from "../support/files.ts";
import { exec } from "../support/runtime.ts";
import { forgetRequiredFiles, loaders, storers } from "./contenders.ts";
import { loadFloor } from "./floor.ts";
import { race, report } from "./measure.ts";
import { newTree, newValue } from "./trees.ts";

const OURS = ["floor", "dirobj sync", "dirobj async"];
const only = (contenders, names) =>
  names ? Object.fromEntries(names.map((name) => [name, contenders[name]])) : contenders;

function raceLoads({ root, value }, rounds, names) {
  const prepare = () => (forgetRequiredFiles(), root);
  return race(only(loaders, names), rounds, { prepare, check: (loaded) => assert.deepEqual(loaded, value) });
}

async function raceStores({ value, levels }, rounds, names) {
  const entries = Object.entries(only(storers, names)).map((
    [name, store],
  ) => [name, (root) => store(root, value, levels)]);
  const roots = [];
  const figures = await race(Object.fromEntries(entries), rounds, {
    // Nothing is removed meanwhile, and nothing is left to write back: either would slow the next contender.
    prepare: () => (exec("sync", []), roots[roots.push(newPath()) - 1]),
    check: (_, root) => assert.deepEqual(loadFloor(root), value),
  });
  for (const root of roots) rmSync(root, { recursive: true });
  return figures;
}

export async function load() {
  report("load 20 files", await raceLoads(newTree(20), 201));
  report("load 10,000 files", await raceLoads(newTree(10_000), 15));
}

export async function store() {
  report("store 20 files", await raceStores(newValue(20), 41));
  report("store 10,000 files", await raceStores(newValue(10_000), 9));
}

export async function unchanged() {
  const { root, value } = newTree(10_000);
  const before = stamps(root);
  const again = (name) => [name, () => storers[name](root, value)];
  report(
    "store 10,000 files again",
    await race({ "load floor": () => loadFloor(root), ...Object.fromEntries(OURS.slice(1).map(again)) }, 15),
  );
  assert.deepEqual(stamps(root), before);
}

async function raceBoth(files, isFlat, rounds) {
  const [tree, names] = [newTree(files, isFlat), ["floor", "dirobj async"]];
  const figures = { load: await raceLoads(tree, rounds + 2, names), store: await raceStores(tree, rounds, names) };
  rmSync(tree.root, { recursive: true });
  return figures;
}

export async function scale() {
  for (const [shape, isFlat] of [["", false], [" flat", true]]) {
    const [small, large] = [await raceBoth(10_000, isFlat, 9), await raceBoth(100_000, isFlat, 3)];
    for (const work of ["load", "store"]) {
      const growth = (name) => `${(large[work][name].ms / 10 / small[work][name].ms).toFixed(2)}×`;
      if (isFlat) report(`${work} 10,000 flat`, small[work]);
      report(`${work} 100,000${shape}`, {
        ...large[work],
        "per file, against 10,000:": growth("dirobj async"),
        "the floor's:": growth("floor"),
      });
    }
  }
}

export async function yaml() {
  const [{ value }, root] = [newValue(2000), newPath()];
  await storeObjectToDirectory(root, value, [yamlHandler().whenPathMatches("/*/*")]);
  const contenders = {
    floor: () => loadFloor(root, parseYaml),
    "dirobj async": () => loadObjectFromDirectory(root, { loaders: [yamlLoader()] }),
  };
  report("load 2,000 YAML files", await race(contenders, 15, { check: (loaded) => assert.deepEqual(loaded, value) }));
}
