// In Vite's development server: keeps each imported value current, and tells the modules that use it.
import type { Directories, LoadOptions } from "../types/options.ts";
import { watchDirectory, type WatchUpdate } from "../watch/watch_directory.ts";
import type { DevServer } from "./hosts.ts";

type Update = WatchUpdate<unknown> | void;

async function refresh(server: DevServer, id: string, hadFailed: boolean): Promise<void> {
  for (const environment of Object.values(server.environments ?? { server })) {
    const module = environment.moduleGraph.getModuleById(id);
    if (module) environment.moduleGraph.invalidateModule(module);
    // A page whose import has failed has no module to update.
    if (hadFailed) environment.hot.send({ type: "full-reload" });
    else if (module) await environment.reloadModule(module);
  }
}

export class LiveImports {
  readonly #latest = new Map<string, Promise<Update>>();
  readonly #stop = new AbortController();

  /** The module's newest value. The first call with a `key` starts a watch. */
  latest(key: string, id: string, server: DevServer, [layers, options]: [Directories, LoadOptions]): Promise<Update> {
    if (this.#latest.has(key)) return this.#latest.get(key)!;
    const updates = watchDirectory(layers, { ...options, signal: this.#stop.signal });
    const first = updates.next().then(({ value }) => value);
    first.then(async () => {
      for await (const update of updates) {
        const hadFailed = (await this.#latest.get(key))?.error !== undefined;
        this.#latest.set(key, Promise.resolve(update));
        await refresh(server, id, hadFailed);
      }
    }).catch((error) => this.#latest.set(key, Promise.resolve({ error })));
    this.#latest.set(key, first);
    return first;
  }

  close(): void {
    this.#stop.abort();
  }
}
