/**
 * Every built-in format at once. Importing this loads all of their parsers.
 *
 * @module
 */
import { knownFiles } from "./formats/known_files.ts";
import { formatNames } from "./formats/names.ts";
import { builtInFormats } from "./formats/table.ts";
import { DATA_EXTENSIONS } from "./layout/extensions.ts";
import { hasExtension } from "./layout/names.ts";
import { CONFIGURE, type Configure } from "./load/root.ts";
import { formatLoader, Loaders } from "./loaders/builder.ts";
import { toLoader } from "./loaders/fluent.ts";
import { compileIgnore } from "./paths/globs.ts";
import { shared } from "./runtime/shared.ts";
import { findSettingsAbove } from "./settings/above.ts";
import { newConfiguration } from "./settings/configure.ts";
import { formatNamed } from "./settings/format_names.ts";
import { checkSettings, type DocumentRules, parseSettings, type Settings } from "./settings/settings.ts";
import { toLineFeeds } from "./text/text.ts";
import type { Format } from "./types/format.ts";
import type { ValueLoader } from "./types/loader.ts";
import type { LoadOptions } from "./types/options.ts";
import type { Loader } from "./walk/loader.ts";

export { builtInFormats, type DocumentRules, knownFiles, parseSettings, type Settings };

/**
 * The loaders for text, JSON, YAML, TOML, JSONC, JSON5, JSON Lines, CSV, TSV and dotenv.
 *
 * @example
 * ```ts
 * import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
 * import { allLoaders } from "@dirobj/directory-to-object/formats";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ "db.yml": "port: 5432", "README.md": "# Notes" });
 * const value = await loadObjectFromDirectory("/", { loaders: allLoaders, fileSystemReader });
 * assert.deepEqual(value, { db: { port: 5432 } });
 * ```
 */
export const allLoaders: readonly ValueLoader<unknown>[] = Object.freeze([
  ...Loaders.defaults(),
  ...builtInFormats.filter(({ extensions }) => DATA_EXTENSIONS.includes(extensions[0]!)).map((format) =>
    formatLoader(format)
  ),
]);

formatNames.learn(formatNamed);

const usualLoaders = shared("usual loaders", () => new Set<Loader>());
for (const loader of allLoaders) usualLoaders.add(toLoader(loader));

/**
 * Options for a load or a watch that reads every common format, and honours each `.dirobj.json` in the tree.
 * `options` and `overrides` win over those files.
 *
 * With `above`, the settings of the directories above the tree apply too. `true` looks as far as the top of the git
 * repository, and a path as far as that directory.
 *
 * @example
 * ```ts
 * import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
 * import { withSettings } from "@dirobj/directory-to-object/formats";
 * import { newMemoryReader } from "@dirobj/directory-to-object/readers";
 * import assert from "node:assert/strict";
 *
 * const fileSystemReader = newMemoryReader({ ".dirobj.json": '{"formats": {"*.conf": "ini"}}', "db.conf": "port = 1" });
 * assert.deepEqual(await loadObjectFromDirectory("/", withSettings({ fileSystemReader })), { db: { port: "1" } });
 * ```
 */
export function withSettings<Options extends LoadOptions = LoadOptions<Record<string, unknown>>>(
  options?: Options,
  overrides: Settings = {},
  { above = false }: { readonly above?: boolean | string | URL | undefined } = {},
): Options {
  const earlier = (options as { [CONFIGURE]?: Configure } | undefined)?.[CONFIGURE];
  overrides = { ...earlier?.overrides, ...checkSettings(overrides) };
  const isUsual = (loader: Loader): boolean => usualLoaders.has(loader);
  const configure: Configure = {
    overrides,
    start: (loaders) => newConfiguration(loaders.filter((each) => !isUsual(each)), loaders.filter(isUsual), overrides),
    *filesAbove(root, scope) {
      return above === false ? [] : yield* findSettingsAbove(root, scope, above);
    },
    isDefault: earlier?.isDefault ??
      ((loaders) => !options?.loaders && loaders.length === allLoaders.length && loaders.every(isUsual)),
  };
  return { ...options!, loaders: options?.loaders ?? allLoaders, [CONFIGURE]: configure };
}

/**
 * The built-in format of a file. A matching rule in `settings` decides, or else the extension, in any letter case.
 *
 * @example
 * ```ts
 * import { formatOfFile } from "@dirobj/directory-to-object/formats";
 * import assert from "node:assert/strict";
 *
 * assert.equal(formatOfFile("fan.yml")?.name, "YAML");
 * ```
 */
export function formatOfFile(name: string, settings?: Settings): Format | undefined {
  const usual = builtInFormats.find(({ extensions }) => extensions.some((extension) => hasExtension(name, extension)));
  // In `names.map(formatOfFile)`, the second argument is an index.
  if (typeof settings !== "object") return usual;
  const rules = Object.entries(checkSettings(settings).formats ?? {});
  const ruled = rules.findLast(([glob]) => compileIgnore(glob)!(`/${name.replace(/^\.?\//, "")}`))?.[1];
  return formatNamed(ruled ?? usual?.extensions[0]?.slice(1) ?? "", settings);
}

/**
 * Whether a valid file has comments, which a load drops. The extension of `name` selects the format.
 *
 * @example
 * ```ts
 * import { hasComments } from "@dirobj/directory-to-object/formats";
 * import assert from "node:assert/strict";
 *
 * assert(hasComments("fan.yaml", "speed: 2 # quiet"));
 * assert(!hasComments("fan.yaml", "colour: '#fff'"));
 * ```
 */
export function hasComments(name: string, text: string): boolean {
  return formatOfFile(name)?.hasComments?.(toLineFeeds(text)) ?? false;
}
