import { formatOf } from "@dirobj/directory-to-object/internal";
import { yamlLoader } from "@dirobj/directory-to-object/yaml";
import { dump, DUMP_SCHEMA, type DumpOptions, intCoreTag, intYaml11Tag } from "js-yaml";
import type { Emitter } from "./emitter.ts";

// The dump schema quotes what YAML 1.1 would misread too ("no", "12:30"), as many tools still use that.
const schema = DUMP_SCHEMA.withTags({
  ...intYaml11Tag,
  checkPattern: (source) => intYaml11Tag.checkPattern!(source) || intCoreTag.checkPattern!(source),
  identify: (value) => typeof value === "bigint" || intYaml11Tag.identify(value),
});

export function writeYaml(value: unknown, options?: DumpOptions): string {
  return dump(value, { schema, noRefs: true, lineWidth: -1, quoteStyle: "double", ...options });
}

export const yamlEmitter: Emitter = { format: formatOf(yamlLoader()), nonFinite: true, write: writeYaml };
