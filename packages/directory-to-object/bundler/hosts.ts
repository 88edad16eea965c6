// The few parts of Vite and Rollup that the plug-in uses, so that neither is a dependency.

/** What a hook gets as `this`. */
export interface Context {
  addWatchFile(path: string): void;
  warn(message: string): void;
  resolve(source: string, importer: string | undefined): Promise<{ id: string; external?: unknown } | null>;
  readonly meta: { readonly watchMode?: boolean };
  readonly environment?: { readonly config: { readonly consumer: "client" | "server" } };
}

/** One place where modules run: the browser, the server, an edge worker. */
export interface Environment {
  readonly moduleGraph: { getModuleById(id: string): unknown; invalidateModule(module: unknown): void };
  readonly hot: { send(message: { type: "full-reload" }): void };
  reloadModule(module: unknown): Promise<void>;
}

/** Before Vite 6, the server is itself the one environment. */
export interface DevServer extends Environment {
  readonly config: { readonly root: string; readonly server: { readonly fs: { readonly allow: readonly string[] } } };
  readonly environments?: Readonly<Record<string, Environment>>;
}
