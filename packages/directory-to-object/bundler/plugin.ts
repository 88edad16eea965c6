// The hooks. They name only the few parts of Vite and Rollup that they use, so neither is a dependency.
import { localDisk } from "../disk/local_disk.ts";
import { DirobjError } from "../errors/errors.ts";
import { loadWithSources, type ValueWithSources } from "../load/load.ts";
import { isInside, joinPath, splitPath, withSlashes } from "../paths/locations.ts";
import { builtin } from "../runtime/runtime.ts";
import type { Directories, LoadOptions } from "../types/options.ts";
import type { StandardSchema } from "../types/schema.ts";
import { watchDirectory, type WatchUpdate } from "../watch/watch_directory.ts";
import { moduleOf, writeDeclaration } from "./output.ts";

const SUFFIX = "?dirobj";
/** No other plug-in takes such an id for a file, or for JSON. */
const ID = /^\0dirobj:(.*)\/value\.js$/s;
const idOf = (path: string): string => `\0dirobj:${path}/value.js`;

/** Options of the plug-in: those of a load, and its own. */
export interface PluginOptions extends Omit<LoadOptions, "schema" | "signal"> {
  /** Validates and converts every import, or gives the schema for the import of an absolute path. */
  schema?: StandardSchema | ((path: string) => StandardSchema | undefined) | undefined;
  /** Whether to type `./content?dirobj` by writing `content.dirobj.d.ts` beside it. Default `true`. */
  declare?: boolean | undefined;
}

/** What goes in the list `plugins`. */
export interface BundlerPlugin {
  /** Always `"dirobj"`. */
  readonly name: string;
}

interface Context {
  addWatchFile(path: string): void;
  warn(message: string): void;
  readonly meta: { readonly watchMode?: boolean };
}

interface DevServer {
  readonly moduleGraph: { getModuleById(id: string): unknown; invalidateModule(module: unknown): void };
  readonly ws: { send(message: { type: "full-reload" }): void };
  reloadModule(module: unknown): Promise<void>;
}

/** With the place where an overlay looks for it. */
function forBundler(error: unknown): unknown {
  if (!(error instanceof DirobjError)) return error;
  const { message, path: file, line, column } = error;
  const place = line === undefined ? {} : { loc: { file, line, column: column! - 1 } };
  return Object.assign(new Error(message), { stack: message, plugin: "dirobj", id: file, ...place });
}

/** What a watching build must look at: each directory, for its new entries, and each file that was read. */
function watchFiles(root: string, context: Context): Pick<LoadOptions, "onProgress"> {
  context.addWatchFile(root);
  return {
    onProgress({ path }) {
      for (let at = path; at !== root && isInside(at, root); at = splitPath(at)[0]) context.addWatchFile(at);
    },
  };
}

export function newPlugin({ schema, declare = true, ...options }: PluginOptions): BundlerPlugin {
  const { dirname, isAbsolute, resolve } = builtin("node:path");
  const latest = new Map<string, Promise<WatchUpdate<unknown> | void>>();
  let stop = new AbortController();
  let root = ".";
  let server: DevServer | undefined;

  function request(path: string): [Directories, LoadOptions] {
    const own = typeof schema === "function" && !("~standard" in schema) ? schema(path) : schema as StandardSchema;
    return [[localDisk().stat(path)?.type === "file" ? { file: path } : path], { ...options, schema: own }];
  }

  function follow(path: string, server: DevServer): Promise<WatchUpdate<unknown> | void> {
    const [layers, own] = request(path);
    const updates = watchDirectory(layers, { ...own, signal: stop.signal });
    const first = updates.next().then(({ value }) => value);
    first.then(async () => {
      for await (const update of updates) {
        const hadFailed = (await latest.get(path))?.error !== undefined;
        latest.set(path, Promise.resolve(update));
        const module = server.moduleGraph.getModuleById(idOf(path));
        if (module) server.moduleGraph.invalidateModule(module);
        // A page whose import has failed has no module to update.
        if (hadFailed || !module) server.ws.send({ type: "full-reload" });
        else await server.reloadModule(module);
      }
    }).catch((error) => latest.set(path, Promise.resolve({ error })));
    return latest.set(path, first).get(path)!;
  }

  async function load(path: string, context: Context): Promise<ValueWithSources<unknown>> {
    if (server) {
      const update = await (latest.get(path) ?? follow(path, server));
      if (!update || update.error) throw update?.error ?? new Error("the server has closed");
      return update;
    }
    const [layers, own] = request(path);
    const onWarning = options.onWarning ?? (({ message }) => context.warn(message));
    return await loadWithSources(layers, { ...context.meta.watchMode && watchFiles(path, context), ...own, onWarning });
  }

  const hooks = {
    name: "dirobj",
    enforce: "pre",
    configResolved: (config: { root: string }) => void (root = config.root),
    configureServer: (given: DevServer) => void (server = given),
    resolveId(source: string, importer: string | undefined): string | undefined {
      if (!source.endsWith(SUFFIX)) return undefined;
      const name = source.slice(0, -SUFFIX.length);
      const from = importer && isAbsolute(importer) ? dirname(importer) : root;
      // To Vite, a leading slash may mean the project's root.
      const inRoot = joinPath(root, name.slice(1));
      const path = withSlashes(
        resolve(...name.startsWith("/") && localDisk().stat(resolve(inRoot)) ? [inRoot] : [from, name]),
      );
      return idOf(path);
    },
    async load(this: Context, id: string): Promise<string | undefined> {
      const path = ID.exec(id)?.[1];
      if (path === undefined) return undefined;
      try {
        const loaded = await load(path, this);
        if (declare) writeDeclaration(path, loaded, (message) => this.warn(message));
        return moduleOf(loaded.value, path);
      } catch (error) {
        throw forBundler(error);
      }
    },
    buildEnd(): void {
      stop.abort();
      stop = new AbortController();
      latest.clear();
    },
  };
  return hooks;
}
