import type { Format } from "@dirobj/directory-to-object";
import { applyPatch, type PatchOptions } from "@dirobj/object-to-directory/query";
import { isStream, readDocument } from "../io/read_document.ts";
import { globsOf } from "../io/sources.ts";
import { onWarning } from "../io/terminal.ts";
import { edit, type EditFlags } from "./edit.ts";

export async function patch(
  directory: string,
  file: string,
  flags: EditFlags & Pick<PatchOptions, "type"> & { from?: Format },
): Promise<void> {
  const { value } = await readDocument(file, flags);
  const name = isStream(file) ? "<stdin>" : file;
  const change = (root: unknown): unknown => applyPatch(root, value, { type: flags.type, name, onWarning });
  // If the patch file is inside the directory, do not load it as data.
  await edit(directory, { at: "", change }, {
    ...flags,
    ignore: [...flags.ignore ?? [], ...globsOf(file, [directory])],
  });
}
