import type { WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { isMarked } from "@dirobj/directory-to-object/internal";
import { newYamlFormat, yamlFormat as reading } from "@dirobj/directory-to-object/yaml";
import { cut, paste } from "./clipping.ts";
import { followYaml, patchYaml } from "./patch.ts";
import { allowsTags, writeStream, writeYaml } from "./write.ts";

/** YAML. A string that any version of it would misread is quoted. Tags and documents that were loaded stay such. */
export const yamlFormat: WritableFormat = {
  ...reading,
  nonFinite: true,
  write(value, like, { indent = 2 } = {}) {
    if (indent === "\t" || indent < 2) throw new Error("YAML needs an indent of two spaces or more");
    const options = { allTags: like && allowsTags(like.text), indent };
    const isStream = Array.isArray(value) && value.length > 1 && isMarked(value);
    return isStream ? writeStream(value, options) : writeYaml(value, options);
  },
  patch: patchYaml,
  cut,
  paste,
  follow: followYaml,
};

/** An array as a file of documents, however few. */
export const yamlStreamFormat: WritableFormat = {
  ...yamlFormat,
  ...newYamlFormat({ stream: true }),
  takes: Array.isArray,
  write: (documents: unknown[], like) => writeStream(documents, { allTags: like && allowsTags(like.text) }),
};
