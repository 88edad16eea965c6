// Applies the Vite development server's access rules, `server.fs`, to the files that the plug-in reads.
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

/** Vite is not a dependency of this package, so with a strict package manager only the project can resolve it. */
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
 * Returns a function that throws for a path that the server would refuse. `imported` is a path that the page's own code
 * imports. Vite serves such a path from anywhere, unless a rule denies it.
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
