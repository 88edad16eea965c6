import { builtInFormats, formatOfFile } from "@dirobj/directory-to-object/formats";
import type { WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { withWriting } from "./table.ts";

/** Finds a built-in writable format by its name, or by an extension without the dot. */
export function formatOfName(name: string): WritableFormat | undefined {
  const format = builtInFormats.find((each) => each.name.toLowerCase().replaceAll(" ", "-") === name) ??
    formatOfFile(`file.${name}`);
  return format && withWriting(format);
}
