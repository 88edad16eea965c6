import { DirobjError, invalidArgument } from "../errors/errors.ts";
import { builtin, isWindows, workingDirectory } from "../runtime/runtime.ts";

/** A path or a URL. */
export type Location = string | URL;

function asUrl(location: Location): URL | undefined {
  if (location instanceof URL) return location;
  if (typeof location !== "string" || location === "") throw invalidArgument("location", "a path or a URL");
  return /^[a-z][a-z\d+.-]+:\/\/|^file:\//i.test(location) ? new URL(location) : undefined;
}

export function joinPath(directory: string, name: string): string {
  return directory === "" ? name : directory[directory.length - 1] === "/" ? directory + name : `${directory}/${name}`;
}

/** Splits at the last `/`. The parent of a lone name is `""`. */
export function splitPath(path: string): [parent: string, name: string] {
  const slash = path.lastIndexOf("/");
  // A root keeps its slash: `Y:` alone is that drive's working directory.
  const isRoot = slash === 0 || (isWindows && slash === 2 && path[1] === ":");
  return [path.slice(0, Math.max(slash, 0) + Number(isRoot)), path.slice(slash + 1)];
}

/** Every directory above the relative paths, with `""` for their root, parents first. */
export function directoriesAbove(paths: Iterable<string>): string[] {
  const found = new Set([""]);
  for (const path of paths) {
    for (let at = splitPath(path)[0]; !found.has(at); at = splitPath(at)[0]) found.add(at);
  }
  return [...found].sort();
}

export function isInside(path: string, root: string): boolean {
  return path === root || path.startsWith(joinPath(root, ""));
}

/** `path` must be inside `root`. */
export function relativeTo(root: string, path: string): string {
  return path.slice(joinPath(root, "").length);
}

/** Paths use `/` on every system. */
export function withSlashes(path: string): string {
  return isWindows ? path.replaceAll("\\", "/") : path;
}

/** The absolute path on disk. */
export function toPath(location: Location): string {
  const url = asUrl(location);
  if (url && (url.protocol !== "file:" || (url.host !== "" && !isWindows) || /%2f/i.test(url.pathname))) {
    throw new DirobjError("UNSUPPORTED", url.href, "is not a file on this machine; pass a reader or a writer for it");
  }
  if (isWindows) {
    return withSlashes(url ? builtin("node:url").fileURLToPath(url) : builtin("node:path").resolve(String(location)));
  }
  const path = url ? decodePathname(url) : String(location);
  const absolute = path.startsWith("/") ? path : joinPath(workingDirectory(), path);
  return `/${absolute.split("/").filter((name) => name !== "" && name !== ".").join("/")}`;
}

function decodePathname(url: URL): string {
  return decodeURIComponent(url.pathname.replace(/%(?![\da-f]{2})/gi, "%25"));
}

/** The path inside a tree that is not on disk: no leading slash, and `""` for the root. */
export function toVirtualPath(location: Location): string {
  const url = asUrl(location);
  const path = url ? `${url.host}/${decodePathname(url)}` : String(location);
  // Windows gives every absolute path a drive.
  const names = (isWindows ? withSlashes(path).replace(/^\/*[a-z]:(?=\/|$)/i, "") : path).split("/");
  return names.filter((name) => name !== "" && name !== ".").join("/");
}

/** A URL that leads back to the same place in a tree that is not on disk, whatever the working directory. */
export function toVirtualUrl(location: Location): URL {
  return asUrl(location) ?? new URL(`file:///${encodeForUrl(toVirtualPath(location))}`);
}

function encodeForUrl(path: string): string {
  return path.replace(/[%#?\\ \p{Cc}]/gu, encodeURIComponent);
}

export function toUrl(location: Location): URL {
  const url = asUrl(location);
  if (url) return url;
  if (isWindows) return builtin("node:url").pathToFileURL(String(location));
  return new URL(`file://${encodeForUrl(toPath(location))}${/.\/$/.test(String(location)) ? "/" : ""}`);
}

/** The URL of `relativePath` below a directory. */
export function childUrl(directory: URL, relativePath: string): URL {
  const [, base, suffix] = /^([^?#]*?)\/?([?#].*)?$/s.exec(directory.href)!;
  return new URL(`${base}/${encodeForUrl(relativePath)}${suffix ?? ""}`);
}

/** The location as its user would write it. */
export function displayLocation(location: Location): string {
  const url = asUrl(location);
  if (!url) return String(location);
  return url.protocol === "file:" ? decodePathname(url) : `${url.protocol}//${url.host}${url.pathname}`;
}
