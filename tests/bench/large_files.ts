// One large file, beside the parser that reads it.
import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import { load as parseYaml } from "js-yaml";
import assert from "node:assert/strict";
import { parse as parseToml } from "smol-toml";
import { assertSameJson } from "../support/checks.ts";
import { readText, writeTree } from "../support/files.ts";
import { tomlRecords, yamlRecords } from "../support/records.ts";
import { race, report } from "./measure.ts";

export async function large() {
  for (const hasDates of [false, true]) {
    const root = writeTree({ "a.toml": tomlRecords(15_000, hasDates) });
    const contenders = {
      "smol-toml": () => parseToml(readText(root, "a.toml")),
      load: async () => (await loadObjectFromDirectory(root, { loaders: allLoaders })).a,
    };
    const check = (value) => assertSameJson(value, contenders["smol-toml"]());
    report(`load 2 MB of TOML${hasDates ? ", with dates" : ""}`, await race(contenders, 15, { check }));
  }
  const root = writeTree({ "a.yaml": yamlRecords(7000) });
  const contenders = {
    "js-yaml": () => parseYaml(readText(root, "a.yaml")),
    edit: () => editDirectory(root, ({ a }) => void a.services[3500].port++),
  };
  report("edit one value in 1 MB of YAML", await race(contenders, 15));
  assert.equal(contenders["js-yaml"]().services[3500].port, 3516);
}
