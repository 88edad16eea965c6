// `crane.json` and `crane/` have one key, and so have the two `flags` files. es-toolkit combines each pair.
import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { withSettings } from "@dirobj/directory-to-object/formats";
import { merge, union } from "es-toolkit";

const harbour = await loadObjectFromDirectory(
  new URL("data", import.meta.url),
  withSettings({
    objectMergeFunction: merge,
    arrayMergeFunction: union,
  }),
);
console.log(JSON.stringify(harbour));
