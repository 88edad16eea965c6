// From the name in an import to a path. Bundlers resolve only files, and this name may be a directory's.
import { localDisk, realPathOf } from "../disk/local_disk.ts";
import { isInside, joinPath, withSlashes } from "../paths/locations.ts";
import { builtin } from "../runtime/runtime.ts";
import type { Context } from "./hosts.ts";

function exists(path: string): boolean {
  try {
    return localDisk().stat(path) !== undefined;
  } catch {
    return false;
  }
}

/** A file that the package exports under this name, or else the package's directory of this name. */
async function findInPackage(name: string, importer: string, context: Context): Promise<string | undefined> {
  const installed = builtin("node:module").createRequire(importer).resolve.paths(name)
    ?.map((folder) => withSlashes(joinPath(folder, name))).find(exists);
  const directory = installed && realPathOf(installed);
  const resolved = await context.resolve(name, importer).catch(() => null);
  const file = resolved?.id.replace(/\?.*/, "");
  // The bundler resolves a directory to its `index.json`, but the whole directory is meant.
  return file && !resolved!.external && exists(file) && !(directory && isInside(file, directory)) ? file : directory;
}

export async function resolveImport(
  name: string,
  importer: string | undefined,
  root: string,
  context: Context,
): Promise<string> {
  const { dirname, isAbsolute, resolve } = builtin("node:path");
  const from = importer && isAbsolute(importer) ? importer.replace(/\?.*/, "") : resolve(root, "index.html");
  if (name.startsWith("/@fs/")) return withSlashes(resolve(name.replace(/^\/@fs(?:\/(?=\w:))?/, "")));
  // To Vite, a leading slash may mean the project's root.
  const inRoot = resolve(joinPath(root, name.slice(1)));
  const path = withSlashes(name.startsWith("/") && exists(inRoot) ? inRoot : resolve(dirname(from), name));
  const isBare = !isAbsolute(name) && !/^\.\.?(?:\/|$)/.test(name);
  return isBare && !exists(path) ? await findInPackage(name, from, context) ?? path : path;
}
