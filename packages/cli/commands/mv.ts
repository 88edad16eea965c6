import { moveValues } from "@dirobj/object-to-directory/query";
import { warnOfStar } from "../io/selectors.ts";
import { edit, type EditFlags, inWhole } from "./edit.ts";

export async function mv(
  directory: string,
  from: string,
  to: string,
  flags: EditFlags & { force?: boolean },
): Promise<void> {
  await warnOfStar(directory, to, flags);
  await edit(directory, inWhole((root) => moveValues(root, from, to, flags)), flags);
}
