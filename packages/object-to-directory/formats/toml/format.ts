import type { WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { tomlFormat as reading } from "@dirobj/directory-to-object/toml";
import { withParts } from "../../syntax/parts.ts";
import { newTomlCutter } from "./parts.ts";
import { isRecord } from "../../values/normalize.ts";
import { cutToml, pasteToml } from "./clipping.ts";
import { patchToml } from "./patch.ts";
import { checkToml, writeToml } from "./write.ts";

/** Reads and writes TOML. The value is an object, and cannot contain `null`. */
export const tomlFormat: WritableFormat = {
  ...reading,
  nonFinite: true,
  takes: isRecord,
  check: checkToml,
  write: writeToml,
  members: withParts({ newCutter: newTomlCutter }),
  patch: patchToml,
  cut: cutToml,
  paste: pasteToml,
};
