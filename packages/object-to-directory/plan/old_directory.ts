import {
  isIgnoredName,
  joinPath,
  type Listed,
  type Manifest,
  MANIFEST_NAME,
  type ManifestLine,
  type NodeType,
  type PathTest,
  sliceIsOver,
  type Steps,
  stripExtension,
  stripLastExtension,
  unescapeStem,
} from "@dirobj/directory-to-object/internal";
import type { View } from "./view.ts";

/** An entry that the destination holds already. */
export interface OldEntry extends Listed {
  readonly stem: string;
  readonly key: string;
  readonly notes: ManifestLine | undefined;
  /** Hidden, litter, or matched by `ignore`. */
  readonly isIgnored: boolean;
  /** Of a kind that this store writes, and so may replace or remove. */
  readonly isOwned: boolean;
  /** Set once a member of the value has taken it. */
  isTaken: boolean;
}

export interface OldDirectory {
  readonly entries: readonly OldEntry[];
  readonly manifest: Manifest | undefined;
  /** What has the manifest's name, if anything. */
  readonly manifestType: NodeType | undefined;
}

export const NO_OLD_DIRECTORY: OldDirectory = { entries: [], manifest: undefined, manifestType: undefined };

/** How a store reads its destination. */
export interface Surveyor {
  readonly view: View;
  readonly extensions: readonly string[];
  readonly ignore: PathTest | undefined;
  /** Which paths are its own, for a caller that knows better than their names do. */
  readonly owns?: (path: string) => boolean;
}

function describe({ name, type }: Listed, path: string, manifest: Manifest | undefined, surveyor: Surveyor): OldEntry {
  const isDirectory = type === "directory" || (type === "link" && surveyor.view.leadsToDirectory(joinPath(path, name)));
  const ownStem = isDirectory ? name : stripExtension(name, surveyor.extensions);
  const stem = ownStem ?? stripLastExtension(name);
  const notes = manifest?.lines.get(stem);
  const isIgnored = isIgnoredName(name) || (surveyor.ignore?.(`/${joinPath(path, name)}`) ?? false);
  // A handler with no extension must not make every file its own.
  const isOfOtherKind = !isDirectory && stem === name && name.includes(".") && !notes;
  const isOwned = surveyor.owns?.(joinPath(path, name)) ??
    (ownStem !== undefined && type !== "other" && !isIgnored && !isOfOtherKind);
  return { name, type, stem, key: notes?.key ?? unescapeStem(stem), notes, isIgnored, isOwned, isTaken: false };
}

export function* surveyDirectory(path: string, surveyor: Surveyor): Steps<OldDirectory> {
  const seen = yield* surveyor.view.look(path);
  const entries: OldEntry[] = [];
  let manifestType: NodeType | undefined;
  for (const listed of seen.entries) {
    if (listed.name === MANIFEST_NAME) manifestType = listed.type;
    else if (listed.name.startsWith(`${MANIFEST_NAME}-`)) continue;
    else if (entries.push(describe(listed, path, seen.manifest, surveyor)) % 64 === 0 && sliceIsOver()) yield 0;
  }
  return { entries, manifest: seen.manifest, manifestType };
}
