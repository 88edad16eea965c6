// A key whose value moves to another key takes its files along, comments and all.
import {
  contributes,
  type Entry,
  isContainer,
  joinPath,
  MANIFEST_NAME,
  sameValue,
} from "@dirobj/directory-to-object/internal";
import type { Planned } from "../plan/plan.ts";
import { filesRead } from "./entries.ts";

/** Takes from `dropped` the entry that held this very value. Two scalars are too often equal by chance. */
export function takeRenamed(dropped: Set<Entry>, value: unknown): Entry | undefined {
  if (!isContainer(value)) return undefined;
  for (const entry of dropped) {
    if (!sameValue(entry.value, value) || [...filesRead(entry)].some(({ bytes }) => !bytes)) continue;
    dropped.delete(entry);
    return entry;
  }
  return undefined;
}

/** A copy of what was read from `entry`, as `path`. `pathOf` finds what a link leads to, whose mode the copy takes. */
export function planCopy(entry: Entry, path: string, pathOf: (entry: Entry) => string): Planned {
  const { contents, content } = entry;
  const successorOf = pathOf(entry);
  if (!contents) return { kind: "file", path, data: content!.bytes!, successorOf };
  const children = contents.children.filter(contributes).map((child) =>
    planCopy(child, joinPath(path, child.name), pathOf)
  );
  const manifest = contents.manifestContent?.bytes;
  if (manifest) children.push({ kind: "file", path: joinPath(path, MANIFEST_NAME), data: manifest });
  return { kind: "directory", path, exists: false, successorOf, children };
}
