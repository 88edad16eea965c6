// Writes a joined document to a file. If somebody has changed that file, a copy is kept first.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  decode,
  displayLocation,
  entriesIn,
  type Entry,
  findConflictMarkers,
  hasExtension,
  ioError,
  isContainer,
  isInside,
  joinPath,
  localDisk,
  type Location,
  newWarning,
  printWarning,
  realPathOf,
  relativeTo,
  sameBytes,
  SETTINGS_NAME,
  splitPath,
  type Steps,
  toLineFeeds,
  toPath,
  wait,
} from "@dirobj/directory-to-object/internal";
import { globOf } from "@dirobj/directory-to-object/utility";
import { Audience, createLike } from "../disk/access.ts";
import { removeTemporaries, replaceAtomically, tryTo } from "../disk/local_writable_disk.ts";
import { tryParse } from "../syntax/write.ts";
import { diskWriter } from "../writers/disk_writer.ts";
import { Agreements } from "./agreements.ts";
import { uncommitted } from "./git.ts";
import { join, type Joined } from "./join.ts";
import { LocalStore } from "./local_store.ts";
import type { JoinToFileOptions } from "./options.ts";
import { areRelated } from "./slips.ts";

/**
 * Whether a file holds some version of the joined document. A file that does not parse counts if it is blank, has
 * conflict markers, or has the format's extension.
 */
function isVersionOf({ root, dialect }: Joined, bytes: Uint8Array, place: string): boolean {
  let text = "\0";
  tryTo(() => text = toLineFeeds(decode(bytes, place, "windows-1252").text));
  const old = tryParse(dialect.reader, text);
  if (isContainer(old)) return areRelated(old, root.value as object) || areRelated(root.value as object, old);
  return text.trim() === "" || findConflictMarkers(text).length > 0 ||
    dialect.format.extensions.some((extension) => hasExtension(place, extension));
}

export function* textsIn(root: Entry): Generator<[path: string, text: string]> {
  yield [SETTINGS_NAME, root.settingsText!];
  for (const { path, content, contents } of entriesIn(root)) {
    if (content?.text !== undefined) yield [path, content.text];
    for (const [name, { text }] of contents?.ownFiles ?? []) yield [joinPath(path, name), text!];
  }
}

/** Creates the document's file, readable only by those who may read every part. */
export function createFrom(root: Entry, place: string, bytes: Uint8Array): void {
  const audience = new Audience();
  for (const entry of entriesIn(root)) {
    audience.admit(localDisk().stat(entry.place) ?? { type: "other", mode: 0, gid: 0 });
  }
  const access = audience.accessOf("file", localDisk().stat(root.place)!);
  replaceAtomically(place, (temporary) => createLike(temporary, bytes, undefined, access));
}

/** Returns the copy's path. If the split is read-only or in an archive, the store of the file's directory is used. */
export function keepCopy(place: string, bytes: Uint8Array, agreements: Agreements | undefined): string {
  const [directory, name] = splitPath(place);
  const files = new Map([[name, bytes]]);
  let kept: string | undefined;
  tryTo(() => kept = agreements?.store.keep(files));
  return joinPath(kept ?? new LocalStore(directory).keep(files), name);
}

export function readIfThere(place: string, shown: string): Uint8Array | undefined {
  try {
    const status = localDisk().stat(place);
    if (status && status.type !== "file") throw new DirobjError("IO", shown, "cannot write: it is not a regular file");
    return status && new Uint8Array(localDisk().read(place, Infinity));
  } catch (error) {
    throw ioError(error, "read", shown);
  }
}

export function* joinToDisk(directory: Location, file: Location, options: JoinToFileOptions): Steps<boolean> {
  const [place, shown, tree] = [realPathOf(toPath(file)), displayLocation(file), displayLocation(directory)];
  const [parent, name] = splitPath(place);
  if (/^\.(?:dirobj|gitattributes$|.*\.dirobj$)/i.test(name)) {
    throw new DirobjError("STALE", shown, "is the name of a tree's own notes or settings; write elsewhere");
  }
  const { onWarning = printWarning, force } = options;
  const root = options.fileSystemReader ? undefined : realPathOf(toPath(directory));
  const own = root !== undefined && isInside(place, root) ? [globOf(relativeTo(root, place))] : [];
  const joined = yield* join(directory, { ...options, ignore: [...[options.ignore ?? []].flat(), ...own] });
  const { bytes } = joined;
  function* isTakenForPart(): Steps<boolean> {
    return own.length > 0 && !sameBytes(bytes, (yield* join(directory, { ...options, onWarning() {} })).bytes);
  }

  const agreements = root === undefined ? undefined : new Agreements(root, place);
  const old = readIfThere(place, shown);
  const isChanged = !old || !sameBytes(old, bytes);
  if (old && isChanged && !agreements?.knowsFile) {
    if (yield* isTakenForPart()) {
      throw new DirobjError(
        "STALE",
        shown,
        `is a part of ${tree}; write elsewhere, or list it under "ignore" in .dirobj.json`,
      );
    }
    if (!force && !isVersionOf(joined, old, place)) {
      throw new DirobjError("STALE", shown, `shares nothing with the document in ${tree}; set "force" to replace it`);
    }
  }
  const mayHoldChange = old && isChanged && old.length > 0 && !agreements?.hasDocument(old) &&
    (agreements?.knowsFile || uncommitted(parent, [name]).length > 0);
  const copy = mayHoldChange ? keepCopy(place, old, agreements) : undefined;

  removeTemporaries(parent);
  if (isChanged && !old && root !== undefined) {
    try {
      createFrom(joined.root, place, bytes);
    } catch (error) {
      throw ioError(error, "write", shown);
    }
  } else if (isChanged) yield* wait(diskWriter.writeBinaryToFile(place, bytes));
  agreements?.record("join", bytes, textsIn(joined.root));

  if (copy) {
    const what = agreements?.knowsFile ? "changes since the last split or join" : "what may be the only copy";
    onWarning(newWarning("CONFLICT", shown, `the join replaced ${what}; a copy is kept in ${copy}`));
  }
  if (yield* isTakenForPart()) {
    onWarning(
      newWarning("CLASH", shown, `is inside ${tree}, and so a part of it now; list it under "ignore" in .dirobj.json`),
    );
  }
  return isChanged;
}
