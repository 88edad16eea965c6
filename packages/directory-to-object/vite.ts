/**
 * A plug-in for Vite and Rollup: `import content from "./content?dirobj"` gives that directory's value.
 *
 * @module
 */
import { withSettings } from "./formats.ts";
import { type BundlerPlugin, newPlugin, type PluginOptions } from "./bundler/plugin.ts";

export type { BundlerPlugin, PluginOptions };

/**
 * Makes the plug-in. It loads each directory or file imported with `?dirobj` at build time, honouring `.dirobj.json`.
 *
 * @example
 * ```ts
 * import dirobj from "@dirobj/directory-to-object/vite";
 *
 * export default { plugins: [dirobj()] };
 * ```
 */
export default function dirobj(options: PluginOptions = {}): BundlerPlugin {
  return newPlugin(options, (load, root) => withSettings(load, {}, { above: root }));
}
