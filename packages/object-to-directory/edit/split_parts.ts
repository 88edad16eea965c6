// An edit of a split document must leave it so that it joins.
import type { Entry } from "@dirobj/directory-to-object/internal";
import { formatOfName } from "../formats/by_name.ts";
import type { Placement } from "../plan/placement.ts";
import { prepare } from "../syntax/write.ts";

export function isInSplit(directory: Entry): boolean {
  return directory.configuration?.documentFormat !== undefined;
}

/** Throws if the document's format cannot hold a part's new value, though a file of another format could. */
export function checkJoins(directory: Entry, { key, value, parent }: Placement): void {
  if (!isInSplit(directory)) return;
  prepare(formatOfName(directory.configuration!.documentFormat!)!, { [key]: value }, parent!);
}
