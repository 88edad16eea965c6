// One large file, beside the parser that reads it.
import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import { editDirectory } from "@dirobj/object-to-directory/edit";
import { load as parseYaml } from "js-yaml";
import assert from "node:assert/strict";
import { parse as parseToml } from "smol-toml";
import { assertSameJson } from "../support/checks.ts";
import { readText, writeTree } from "../support/files.ts";
import { repeat, tomlRecords, yamlRecords } from "../support/records.ts";
import { race, report } from "./measure.ts";

export async function large() {
  const tomls = {
    "2 MB of TOML": tomlRecords(15_000),
    "2 MB of TOML, with dates": tomlRecords(15_000, true),
    "8,000 small TOML tables": repeat(8000, (n) => `[table${n}]\nname = "n${n}"\nport = ${n}\n\n`).join(""),
  };
  for (const [name, text] of Object.entries(tomls)) {
    const root = writeTree({ "a.toml": text });
    const contenders = {
      "smol-toml": () => parseToml(readText(root, "a.toml")),
      load: async () => (await loadObjectFromDirectory(root, { loaders: allLoaders })).a,
    };
    const check = (value) => assertSameJson(value, contenders["smol-toml"]());
    report(`load ${name}`, await race(contenders, 15, { check }));
  }
  const yamls = {
    "1 MB of YAML": yamlRecords(7000),
    "20,000 short records": `services:\n${
      repeat(20_000, (n) => `  # No. ${n}\n  - name: s${n}\n    port: ${n}\n`).join("")
    }`,
  };
  for (const [name, text] of Object.entries(yamls)) {
    const root = writeTree({ "a.yaml": text });
    const contenders = {
      "js-yaml": () => parseYaml(readText(root, "a.yaml")),
      edit: () => editDirectory(root, ({ a }) => void a.services[3500].port++),
    };
    report(`edit one value in ${name}`, await race(contenders, 15));
    assert.equal(contenders["js-yaml"]().services[3500].port, 3516);
  }
}
