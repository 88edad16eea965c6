import type { WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { isMarked } from "@dirobj/directory-to-object/internal";
import { newYamlFormat, yamlFormat as reading } from "@dirobj/directory-to-object/yaml";
import { withParts } from "../../syntax/parts.ts";
import { cut, paste } from "./clipping.ts";
import { yamlParts } from "./parts.ts";
import { followYaml, patchYaml } from "./patch.ts";
import { allowsTags, findLostTag, writeStream, writeYaml } from "./write.ts";

/**
 * Reads and writes YAML. Strings that YAML 1.1 or 1.2 would read as another type are quoted. A value that was loaded
 * from a tag, or from a file of several documents, is written that way again.
 */
export const yamlFormat: WritableFormat = {
  ...reading,
  nonFinite: true,
  write(value, like, { indent = 2, stream } = {}) {
    if (indent === "\t" || indent < 2) throw new Error("YAML needs an indent of two spaces or more");
    const options = { allTags: like && allowsTags(like.text), indent };
    if (stream && !(Array.isArray(value) && value.length > 1)) {
      throw new Error('a stream of fewer than two documents loads as an array only in the format "yaml-stream"');
    }
    const isStream = Array.isArray(value) && value.length > 1 && (stream ?? isMarked(value));
    return isStream ? writeStream(value, options) : writeYaml(value, options);
  },
  caveat: findLostTag,
  members: withParts({ ...yamlParts, stream: () => yamlStreamFormat }),
  patch: patchYaml,
  cut,
  paste,
  follow: followYaml,
};

/** Reads and writes an array as a YAML file with one document for each item, even if it has fewer than two. */
export const yamlStreamFormat: WritableFormat = {
  ...yamlFormat,
  ...newYamlFormat({ stream: true }),
  takes: Array.isArray,
  write: (documents: unknown[], like) => writeStream(documents, { allTags: like && allowsTags(like.text) }),
};
