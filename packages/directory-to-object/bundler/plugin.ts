// The hooks, for Vite and for Rollup.
import { localDisk, realPathOf } from "../disk/local_disk.ts";
import { DirobjError } from "../errors/errors.ts";
import { loadWithSources, type ValueWithSources } from "../load/load.ts";
import { isInside, joinPath, splitPath, withSlashes } from "../paths/locations.ts";
import { builtin } from "../runtime/runtime.ts";
import type { Directories, LoadOptions } from "../types/options.ts";
import type { StandardSchema } from "../types/schema.ts";
import type { Entry } from "../walk/entry.ts";
import { GUARD } from "../walk/scope.ts";
import { Forbidden, newAccessCheck } from "./access.ts";
import type { Context, DevServer } from "./hosts.ts";
import { moduleOf, writeDeclaration } from "./output.ts";
import { resolveImport } from "./resolve.ts";
import { LiveImports } from "./serving.ts";

const SUFFIX = "?dirobj";
/** The module's id has this form so that no other plug-in mistakes it for a file or for JSON. */
const ID = /^\0dirobj:(.*)\/value\.js$/s;
const idOf = (path: string): string => `\0dirobj:${path}/value.js`;

/** Options of the plug-in: those of a load, and its own. */
export interface PluginOptions extends Omit<LoadOptions, "schema" | "signal"> {
  /** A schema that validates and converts every import, or a function that picks one by the import's absolute path. */
  schema?: StandardSchema | ((path: string) => StandardSchema | undefined) | undefined;
  /** Whether to type `./content?dirobj` by writing `content.dirobj.d.ts` beside it. Default `true`. */
  declare?: boolean | undefined;
}

/** The plug-in, to be put in the `plugins` list of Vite or Rollup. */
export interface BundlerPlugin {
  /** Always `"dirobj"`. */
  readonly name: string;
}

/** Adds the fields that Vite reads: `loc` for its error overlay, and the `code` that makes it answer 403. */
function forBundler(error: unknown): unknown {
  if (!(error instanceof DirobjError)) return error;
  const { message, path: file, line, column } = error;
  const place = line === undefined ? {} : { loc: { file, line, column: column! - 1 } };
  const forbidden = error.errors.find((each) => each instanceof Forbidden);
  const code = forbidden && { code: "ERR_DENIED_ID", id: forbidden.path };
  return Object.assign(new Error(message), { stack: message, plugin: "dirobj", id: file, ...place, ...code });
}

/** Makes a build in watch mode watch each file that is read, and the directories above it for new entries. */
function watchFiles(root: string, context: Context): Pick<LoadOptions, "onProgress"> {
  context.addWatchFile(root);
  return {
    onProgress({ path }) {
      for (let at = path; at !== root && isInside(at, root); at = splitPath(at)[0]) context.addWatchFile(at);
    },
  };
}

/** Whether the module goes to a browser. Vite's rules do not bind code that runs on the server. */
const isForClient = ({ environment }: Context): boolean => environment?.config.consumer !== "server";

export function newPlugin(
  { schema, declare = true, ...options }: PluginOptions,
  withSettingsBelow: (options: LoadOptions, root: string) => LoadOptions,
): BundlerPlugin {
  /** The paths that the project's code imports. Anybody who reaches the server can request any other. */
  const imported = { anywhere: new Set<string>(), byClient: new Set<string>() };
  let live = new LiveImports();
  let root = ".";
  let server: DevServer | undefined;

  function request(path: string, more: object): [Directories, LoadOptions] {
    const own = typeof schema === "function" && !("~standard" in schema) ? schema(path) : schema as StandardSchema;
    const layer = localDisk().stat(path)?.type === "file" ? { file: path } : path;
    return [[layer], withSettingsBelow({ ...options, schema: own, ...more }, root)];
  }

  async function serve(path: string, server: DevServer, context: Context): Promise<ValueWithSources<unknown>> {
    const isImported = imported.byClient.has(path);
    const check = isForClient(context) ? await newAccessCheck(server, isImported ? path : undefined) : undefined;
    check?.(path);
    check?.(realPathOf(path));
    const guard = check && { [GUARD]: (entry: Entry) => [entry.place, entry.path].forEach(check) };
    const key = `${check ? isImported : "unchecked"} ${path}`;
    const update = await live.latest(key, idOf(path), server, request(path, guard ?? {}));
    if (!update || update.error) throw update?.error ?? new Error("the server has closed");
    return update;
  }

  function build(path: string, context: Context): Promise<ValueWithSources<unknown>> {
    const onWarning = options.onWarning ?? (({ message }) => context.warn(message));
    return loadWithSources(...request(path, { ...context.meta.watchMode && watchFiles(path, context), onWarning }));
  }

  const hooks = {
    name: "dirobj",
    enforce: "pre",
    configResolved: (config: { root: string }) => void (root = config.root),
    configureServer: (given: DevServer) => void (server = given),
    async resolveId(this: Context, source: string, importer: string | undefined): Promise<string | undefined> {
      if (!source.endsWith(SUFFIX)) return undefined;
      const path = await resolveImport(source.slice(0, -SUFFIX.length), importer, root, this);
      // Vite resolves a request as if the root's index.html imported it.
      if (importer !== undefined && withSlashes(importer) !== joinPath(root, "index.html")) {
        imported.anywhere.add(path);
        if (isForClient(this)) imported.byClient.add(path);
      }
      return idOf(path);
    },
    async load(this: Context, id: string): Promise<string | undefined> {
      const named = ID.exec(id)?.[1];
      if (named === undefined) return undefined;
      // A request may spell the id itself, with `..` in it.
      const path = withSlashes(builtin("node:path").resolve(named));
      try {
        const loaded = await (server ? serve(path, server, this) : build(path, this));
        const mayDeclare = (!server || imported.anywhere.has(path)) && !path.includes("/node_modules/");
        if (declare && mayDeclare) writeDeclaration(path, loaded, (message) => this.warn(message));
        return moduleOf(loaded.value, path);
      } catch (error) {
        throw forBundler(error);
      }
    },
    buildEnd(): void {
      live.close();
      live = new LiveImports();
    },
  };
  return hooks;
}
