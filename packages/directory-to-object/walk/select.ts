// From a directory's listing to the entries that will be loaded, with their keys, in order.
import { DirobjError, type ErrorCode } from "../errors/errors.ts";
import { MANIFEST_NAME, parseManifest } from "../layout/manifest.ts";
import { SETTINGS_NAME, stripExtension, unescapeStem, usualKeyOf } from "../layout/names.ts";
import { isNoteFile, withNoteFiles } from "../layout/note_files.ts";
import { compareNatural, compareUnits, sortInSlices } from "../layout/order.ts";
import { isInside, joinPath } from "../paths/locations.ts";
import type { Listing } from "../readers/source.ts";
import { isThenable, sliceIsOver, type Steps, wait, waitFor } from "../steps/steps.ts";
import { type Contents, Entry } from "./entry.ts";
import { bytesLoader } from "./file_loaders.ts";
import { checkDirectoryLink, resolveLink } from "./links.ts";
import type { Loader } from "./loader.ts";
import { readText, type Text } from "./read.ts";
import type { Scope } from "./scope.ts";

type ListedEntry = Listing["entries"][number];

function newEntry({ name, type, url }: ListedEntry, directory: Entry): Entry {
  return new Entry(name, type === "link" ? "other" : type, directory, url);
}

/** Reads one of dirobj's own files. `code` is that of the error if it is no regular file. */
function* readOwnFile(listed: ListedEntry, directory: Entry, code: ErrorCode, scope: Scope): Steps<Text> {
  const file = newEntry(listed, directory);
  const problem = listed.type === "link" ? resolveLink(file, scope) : undefined;
  if (problem) throw problem;
  if (file.type !== "file") throw new DirobjError(code, file.path, "must be a regular file");
  return yield* wait(readText(file, scope));
}

function* readManifest(listing: Listing, directory: Entry, contents: Contents, scope: Scope): Steps<void> {
  const listed = listing.entries.find((entry) => entry.name === MANIFEST_NAME);
  if (!listed || scope.isLiteral) return;
  const content = yield* readOwnFile(listed, directory, "MANIFEST", scope);
  const path = joinPath(directory.path, MANIFEST_NAME);
  const [own, notes] = [new Map([[MANIFEST_NAME, content]]), new Map<string, string>()];
  for (const each of listing.entries.filter(({ name }) => isNoteFile(name))) {
    own.set(each.name, yield* readOwnFile(each, directory, "MANIFEST", scope));
    notes.set(each.name, own.get(each.name)!.text);
  }
  contents.manifest = withNoteFiles(yield* parseManifest(content.text, path), notes, directory.path);
  for (const { code, line, reason } of contents.manifest.disagreements) {
    if (code === "CLASH") scope.warn(code, { path, line, column: 1 }, reason);
  }
  if (scope.run.mode.trace) contents.ownFiles = own;
}

/** Gives the directory its configuration, if the load uses `withSettings`. */
export function* readSettings(listing: Listing, directory: Entry, scope: Scope): Steps<void> {
  const listed = listing.entries.find((entry) => entry.name === SETTINGS_NAME);
  directory.contents!.hasSettings = listed !== undefined;
  scope.run.hasSettings ||= listed !== undefined;
  if (!scope.configuration) return;
  const text = listed && (yield* readOwnFile(listed, directory, "SETTINGS", scope)).text;
  const base = directory.relativePath;
  directory.configuration = text === undefined ? scope.configuration : scope.configuration.within({
    text,
    path: joinPath(directory.path, SETTINGS_NAME),
    localPath: (path) => isInside(path, base) ? path.slice(base.length) : undefined,
  });
  directory.settingsText = text;
}

/** A store notes its files of bytes, so that they load with no loader for them. */
function loaderForListedBytes(entry: Entry, { manifest }: Contents): Loader | undefined {
  if (!manifest || entry.type !== "file") return undefined;
  for (let end = entry.name.length; end > 0; end--) {
    const extension = manifest.lines.get(entry.name.slice(0, end))?.bytes;
    if (extension !== undefined && stripExtension(entry.name, [extension])?.length === end) {
      return bytesLoader.whenExtensionIsOneOf([extension]);
    }
  }
  return undefined;
}

function skip(entry: Entry, scope: Scope): void {
  const { strict, onSkip } = scope.options;
  const { path } = entry;
  (entry.parent!.contents!.skipped ??= []).push(entry.name);
  if (entry.parent!.focus?.concerns(usualKeyOf(entry.name)) === false) return;
  if (entry.type === "file") scope.run.skipped.push(entry);
  if (strict) {
    const what = entry.type === "other" ? "this link or special file" : "this file";
    scope.report(
      new DirobjError("NO_LOADER", path, `no loader takes ${what}; add one, ignore it or turn "strict" off`),
    );
  } else if (onSkip) scope.run.notify(path, () => onSkip(path));
}

/** Sets the entry's loader, stem, notes and key. Returns `false` if the loader leaves the entry out. */
function assignKey(entry: Entry, loader: Loader, { manifest }: Contents, scope: Scope): boolean {
  const stem = loader.stemOf(entry);
  if (stem === undefined) return false;
  entry.loader = loader;
  entry.stem = stem;
  entry.notes = manifest?.lines.get(stem);
  if (entry.type === "directory") {
    // Arrays and splits list all of their members. After a checkout, a stray `.DS_Store` can keep a removed member's
    // directory in existence.
    const listsAll = manifest !== undefined && (manifest.isArray || scope.configuration?.documentFormat !== undefined);
    entry.mayBeLeftover = entry.notes ? entry.notes.gone === true : listsAll;
  }
  const listedKey = entry.notes?.key;
  const key = loader.rekey(listedKey ?? stem);
  if (key === undefined) return false;
  entry.key = listedKey === undefined
    ? (scope.options.propertyNameDecoder ?? (scope.isLiteral ? String : unescapeStem))(key)
    : key;
  return true;
}

function compareEntries(a: Entry, b: Entry): number {
  if (a.notes !== b.notes) return a.notes && b.notes ? a.notes.position - b.notes.position : a.notes ? -1 : 1;
  return compareNatural(a.stem, b.stem) || compareUnits(a.name, b.name);
}

/** Fills `contents`. A subdirectory that none of `loaders` takes goes to `enclosing`. */
export function* selectChildren(
  listing: Listing,
  directory: Entry,
  contents: Contents,
  loaders: readonly Loader[],
  enclosing: Loader,
  scope: Scope,
): Steps<void> {
  scope.budget.spendEntries(listing.entries.length, directory.path);
  contents.hasEntries = listing.entries.length > 0;
  yield* readManifest(listing, directory, contents, scope);
  if (scope.configuration?.documentFormat) contents.names = new Set(listing.entries.map(({ name }) => name));
  const { relativePath } = directory;
  const children: Entry[] = [];
  let count = 0;
  for (const listed of listing.entries) {
    if (++count % 64 === 0 && sliceIsOver()) yield 0;
    if (scope.ignores(relativePath, listed.name)) continue;
    const entry = newEntry(listed, directory);
    const linkProblem = listed.type === "link" ? resolveLink(entry, scope) : undefined;
    let loader: Loader | undefined;
    for (let index = 0; !loader && index < loaders.length; index++) {
      const candidate = loaders[index]!;
      const answer = candidate.accepts(entry);
      const accepted = isThenable(answer)
        ? yield* waitFor(answer, scope.run.mode.sync, entry.path, `a condition of the loader "${candidate.name}"`)
        : answer;
      if (accepted) loader = candidate;
    }
    loader ??= entry.type === "directory" ? enclosing : loaderForListedBytes(entry, contents);
    if (!loader) skip(entry, scope);
    else if (!assignKey(entry, loader, contents, scope)) continue;
    else if (linkProblem && !directory.focus) scope.report(linkProblem);
    else {
      if (linkProblem) entry.problem = linkProblem;
      children.push(entry);
    }
  }
  contents.children = yield* sortInSlices(
    children,
    scope.isLiteral ? (a, b) => a.name.localeCompare(b.name) || compareUnits(a.name, b.name) : compareEntries,
  );
}

/** Separate from `selectChildren`, because these errors end the whole load rather than one directory. */
export function* checkLinks(children: readonly Entry[], scope: Scope): Steps<void> {
  for (const child of children) {
    if (child.isLink && child.type === "directory") yield* checkDirectoryLink(child, scope);
  }
}
