// From a directory's listing to the entries that will be loaded, with their keys, in order.
import { DirobjError } from "../errors/errors.ts";
import { DATA_EXTENSIONS } from "../layout/extensions.ts";
import { MANIFEST_NAME, parseManifest } from "../layout/manifest.ts";
import { stripExtension, unescapeStem, usualKeyOf } from "../layout/names.ts";
import { compareNatural, compareUnits, sortInSlices } from "../layout/order.ts";
import type { Listing } from "../readers/source.ts";
import { isThenable, sliceIsOver, type Steps, wait, waitFor } from "../steps/steps.ts";
import { type Contents, Entry } from "./entry.ts";
import { listedBytesLoader } from "./file_loaders.ts";
import { checkDirectoryLink, resolveLink } from "./links.ts";
import type { Loader } from "./loader.ts";
import { readText } from "./read.ts";
import type { Scope } from "./scope.ts";

type ListedEntry = Listing["entries"][number];

function newEntry({ name, type, url }: ListedEntry, directory: Entry): Entry {
  return new Entry(name, type === "link" ? "other" : type, directory, url);
}

function* readManifest(listing: Listing, directory: Entry, contents: Contents, scope: Scope): Steps<void> {
  const listed = listing.entries.find((entry) => entry.name === MANIFEST_NAME);
  if (!listed || scope.isLiteral) return;
  const file = newEntry(listed, directory);
  const problem = listed.type === "link" ? resolveLink(file, scope) : undefined;
  if (problem) throw problem;
  if (file.type !== "file") throw new DirobjError("MANIFEST", file.path, "must be a regular file");
  const content = yield* wait(readText(file, scope));
  contents.manifest = yield* parseManifest(content.text, file.path);
  if (scope.run.mode.keepBytes) contents.manifestContent = content;
}

/** A store notes its files of bytes, so that they load with no loader for them. */
function loaderForListedBytes(entry: Entry, { manifest }: Contents): Loader | undefined {
  if (!manifest || entry.type !== "file") return undefined;
  for (let end = entry.name.length; end > 0; end--) {
    const extension = manifest.lines.get(entry.name.slice(0, end))?.bytes;
    if (extension !== undefined && stripExtension(entry.name, [extension])?.length === end) {
      return listedBytesLoader(extension);
    }
  }
  return undefined;
}

function skip(entry: Entry, scope: Scope): void {
  const { strict, onSkip } = scope.options;
  const { path } = entry;
  (entry.parent!.contents!.skipped ??= []).push(entry.name);
  if (entry.parent!.focus?.concerns(usualKeyOf(entry.name)) === false) return;
  scope.run.skippedData ??= stripExtension(entry.name, DATA_EXTENSIONS) === undefined ? undefined : path;
  if (strict) {
    const what = entry.type === "other" ? "this link or special file" : "this file";
    scope.report(
      new DirobjError("NO_LOADER", path, `no loader takes ${what}; add one, ignore it or turn "strict" off`),
    );
  } else if (onSkip) scope.run.notify(path, () => onSkip(path));
}

/** Returns whether the loader wants the entry after all. */
function assignKey(entry: Entry, loader: Loader, { manifest }: Contents, scope: Scope): boolean {
  const stem = loader.stemOf(entry);
  if (stem === undefined) return false;
  entry.loader = loader;
  entry.stem = stem;
  entry.notes = manifest?.lines.get(stem);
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
    scope.isLiteral ? (a, b) => compareUnits(a.name, b.name) : compareEntries,
  );
}

/** Kept apart from `selectChildren`, whose errors concern one directory: these end the whole load. */
export function* checkLinks(children: readonly Entry[], scope: Scope): Steps<void> {
  for (const child of children) {
    if (child.isLink && child.type === "directory") yield* checkDirectoryLink(child, scope);
  }
}
