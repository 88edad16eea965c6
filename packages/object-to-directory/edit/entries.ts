// Helpers for the tree of entries that a load returns.
import { entriesIn, type Entry, isUnread, joinPath, stripLastExtension } from "@dirobj/directory-to-object/internal";
import { compileIdentity, identityOption } from "../values/identity.ts";
import type { IdentityOption } from "../types/options.ts";

/** The entry's own path. For a link, `entry.place` is the path of the target. */
export function ownPlace(entry: Entry): string {
  return entry.parent ? joinPath(entry.parent.place, entry.name) : entry.place;
}

export function entriesByPlace(root: Entry): Map<string, Entry> {
  return new Map(Array.from(entriesIn(root), (entry) => [ownPlace(entry), entry]));
}

/** One file that a load has read. `bytes` is `undefined` if a custom loader did the reading. */
export interface FileRead {
  readonly place: string;
  readonly path: string;
  readonly bytes: Uint8Array | undefined;
}

export function* filesRead(root: Entry): Generator<FileRead> {
  for (const entry of entriesIn(root)) {
    const { contents, place, path } = entry;
    if (isUnread(entry.value)) continue;
    if (entry.type === "file") yield { place, path, bytes: entry.content?.bytes };
    for (const [name, { bytes }] of contents?.ownFiles ?? []) {
      yield { place: joinPath(place, name), path: joinPath(path, name), bytes };
    }
  }
}

/** The encoding to use for a file that is not valid Unicode. */
export function fallbackEncoding(file: Entry, { encoding }: { encoding?: string | undefined }): string | undefined {
  return encoding ?? (file.parent ?? file).configuration?.encoding;
}

/** The `identity` settings of the tree's files as one option. The innermost file that names a field wins. */
export function identityIn(root: Entry): IdentityOption | undefined {
  const configurations = new Set(Array.from(entriesIn(root), ({ configuration }) => configuration));
  const rules = [...configurations].flatMap((each) => each?.identities.toReversed() ?? []);
  const innermostFirst = [...new Map(rules.map((rule) => [rule.localPath, rule])).values()].reverse();
  return rules.length === 0 ? undefined : identityOption((path) => {
    for (const { identity, localPath } of innermostFirst) {
      // The globs of a file that is edited by itself start at that file's value.
      const local = root.type === "file" ? path : localPath(path);
      const field = local === undefined ? undefined : compileIdentity(identity)(local);
      if (field !== undefined) return field;
    }
    return undefined;
  });
}

/** The file's extension, even if the file's key includes that extension. */
export function extensionOf({ name, stem }: Entry): string {
  return name.slice(stem === name ? stripLastExtension(name).length : stem.length);
}
