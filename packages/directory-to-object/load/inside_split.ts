// Loads a file or a directory from inside a split, when one of its aliases names an anchor elsewhere in that split.
import { DirobjError } from "../errors/errors.ts";
import { joinPath, splitPath } from "../paths/locations.ts";
import type { Steps } from "../steps/steps.ts";
import { NO_ANCHOR } from "../syntax/anchors.ts";
import type { SettingsFile } from "../walk/configuration.ts";
import { type Anchor, Entry } from "../walk/entry.ts";

export function lacksAnchor(error: unknown): boolean {
  return error instanceof DirobjError && error.errors.some(({ message }) => message.includes(NO_ANCHOR));
}

/**
 * Loads the whole split whose settings are `top`, and gives the entry for `wanted`. `undefined` if the split has no such
 * entry. `load` must keep the entries.
 */
export function* loadThroughTop(
  top: SettingsFile,
  wanted: Anchor & { readonly fileName: string | undefined },
  load: (top: Anchor) => Steps<Entry>,
): Steps<Entry | undefined> {
  const { fileName, path } = wanted;
  const names = top.localPath(fileName === undefined ? "" : `/${fileName}`)!.split("/").slice(1);
  // Paths in messages go on starting at the directory that the caller named.
  const upward = names.slice(fileName === undefined ? 0 : 1).map(() => "..");
  const start = fileName === undefined ? path : splitPath(path)[0];
  const root = yield* load({
    location: splitPath(top.path)[0],
    path: upward.reduce(joinPath, start),
    relativePath: "",
  });
  const found = names.reduce<Entry | undefined>(
    (entry, name) => entry?.contents?.children.find((child) => child.name === name),
    root,
  );
  return found && Object.assign(new Entry(found.name, found.type, undefined, wanted), { ...found, parent: undefined });
}
