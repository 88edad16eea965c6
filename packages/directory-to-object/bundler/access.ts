// Holds what Vite's development server reads through the plug-in to that server's own rules, `server.fs`.
import { realPathOf } from "../disk/local_disk.ts";
import { DirobjError } from "../errors/errors.ts";
import { joinPath } from "../paths/locations.ts";
import { builtin } from "../runtime/runtime.ts";
import type { DevServer } from "./hosts.ts";

interface Vite {
  isFileLoadingAllowed?(config: unknown, path: string): boolean;
  /** Vite 5 has only this. */
  isFileServingAllowed(path: string, server: unknown): boolean;
}

/** Vite is no dependency of this package, so a strict package manager may show it only to the project. */
async function importVite(root: string): Promise<Vite> {
  const name = "vite";
  try {
    return await import(name);
  } catch {
    const manifest = builtin("node:module").createRequire(joinPath(root, "index.html")).resolve("vite/package.json");
    return await import(new URL("dist/node/index.js", builtin("node:url").pathToFileURL(manifest)).href);
  }
}

/** A path that the server may not hand out. */
export class Forbidden extends DirobjError {
  constructor(path: string) {
    super("ACCESS", path, "may not be served, by Vite's server.fs; allow it there, or ignore it in .dirobj.json");
  }
}

/**
 * Gives a function that throws for a path which the server would refuse. Vite also serves what a page's own code
 * imports, wherever that is, unless it is denied. `imported` is such a path.
 */
export async function newAccessCheck(server: DevServer, imported: string | undefined): Promise<(path: string) => void> {
  const vite = await importVite(server.config.root);
  const { fs } = server.config.server;
  const allowed = imported === undefined ? fs.allow : [...fs.allow, imported];
  const allow = [...allowed, ...allowed.map(realPathOf)];
  const config = { ...server.config, server: { ...server.config.server, fs: { ...fs, allow } } };
  return (path) => {
    if (!(vite.isFileLoadingAllowed?.(config, path) ?? vite.isFileServingAllowed(path, { ...server, config }))) {
      throw new Forbidden(path);
    }
  };
}
