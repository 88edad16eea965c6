import {
  compareNatural,
  compareUnits,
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
import type { OldTree } from "./old_tree.ts";

/** An entry that the destination holds already. */
export interface OldEntry extends Listed {
  readonly stem: string;
  readonly key: string;
  readonly notes: ManifestLine | undefined;
  /** Whether loads skip the name, as they do hidden files, or `ignore` matches it. */
  readonly isIgnored: boolean;
  /** Whether the entry is of a kind that this store writes, and so may replace or remove. */
  readonly isOwned: boolean;
}

export interface OldDirectory {
  readonly entries: readonly OldEntry[];
  readonly manifest: Manifest | undefined;
  /** The type of the entry that is named `.dirobj`, if there is one. */
  readonly manifestType: NodeType | undefined;
  /** The names of `.dirobj` and the note files. */
  readonly ownFiles: readonly string[];
  /** Whether the directory is, or is inside, another repository or `node_modules`. */
  readonly isVendored: boolean;
}

export const NO_OLD_DIRECTORY: OldDirectory = {
  entries: [],
  manifest: undefined,
  manifestType: undefined,
  ownFiles: [],
  isVendored: false,
};

/** Sorts entries as a load does. Of two entries with the same key, a load keeps the later. */
export function inLoadOrder(a: OldEntry, b: OldEntry): number {
  const position = (entry: OldEntry): number => entry.notes?.position ?? Number.MAX_SAFE_INTEGER;
  return position(a) - position(b) || compareNatural(a.stem, b.stem) || compareUnits(a.name, b.name);
}

interface Siblings {
  readonly manifest: Manifest | undefined;
  readonly names?: ReadonlySet<string>;
}

/** How a store reads its destination. */
export interface Scanner {
  readonly oldTree: OldTree;
  readonly extensions: readonly string[];
  readonly ignore: PathTest | undefined;
  /** Whether the store must leave a file alone, although the file has one of `extensions`. */
  readonly isForeign?: (path: string, directory: Siblings) => boolean;
  /** For an edit: the stem and key that the load gave the entry at `path`. An edit owns only the entries it loaded. */
  readonly loaded?: (path: string) => { readonly stem: string; readonly key: string } | undefined;
}

function describe({ name, type }: Listed, path: string, siblings: Siblings, scanner: Scanner): OldEntry {
  const isDirectory = type === "directory" ||
    (type === "link" && scanner.oldTree.leadsToDirectory(joinPath(path, name)));
  const ownStem = isDirectory ? name : stripExtension(name, scanner.extensions);
  const loaded = scanner.loaded?.(joinPath(path, name));
  const stem = loaded?.stem ?? ownStem ?? stripLastExtension(name);
  const isForeign = !isDirectory && scanner.isForeign?.(joinPath(path, name), siblings);
  const notes = isForeign ? undefined : siblings.manifest?.lines.get(stem);
  const isIgnored = isIgnoredName(name) || (scanner.ignore?.(`/${joinPath(path, name)}`) ?? false);
  // Every name ends in the empty extension, so a handler with no extension would otherwise own every file.
  const isOfOtherKind = !isDirectory && stem === name && name.includes(".") && !notes;
  const isOwned = scanner.loaded
    ? loaded !== undefined
    : (ownStem !== undefined && type !== "other" && !isIgnored && !isOfOtherKind && !isForeign);
  return { name, type, stem, key: loaded?.key ?? notes?.key ?? unescapeStem(stem), notes, isIgnored, isOwned };
}

export function* scanDirectory(path: string, scanner: Scanner): Steps<OldDirectory> {
  const seen = yield* scanner.oldTree.look(path);
  const entries: OldEntry[] = [];
  const siblings = {
    manifest: seen.manifest,
    ...scanner.isForeign && { names: new Set(seen.entries.map(({ name }) => name)) },
  };
  let manifestType: NodeType | undefined;
  for (const listed of seen.entries) {
    if (listed.name === MANIFEST_NAME) manifestType = listed.type;
    else if (listed.name.startsWith(`${MANIFEST_NAME}-`) || seen.texts.has(listed.name)) continue;
    else if (entries.push(describe(listed, path, siblings, scanner)) % 64 === 0 && sliceIsOver()) yield 0;
  }
  return {
    entries,
    manifest: seen.manifest,
    manifestType,
    ownFiles: [...seen.texts.keys()],
    isVendored: yield* scanner.oldTree.isVendored(path),
  };
}
