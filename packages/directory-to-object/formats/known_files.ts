const each = (format: string, globs: string): [string, string][] => globs.split(" ").map((glob) => [glob, format]);

/**
 * The formats of well-known files whose extensions are no format's own, by glob, as the setting `formats` takes them.
 * A split goes by this table. A load skips such files unless its settings name them.
 *
 * @example
 * ```ts
 * import { formatOfFile, knownFiles } from "@dirobj/directory-to-object/formats";
 * import assert from "node:assert/strict";
 *
 * assert.equal(formatOfFile("Cargo.lock", { formats: knownFiles })?.name, "TOML");
 * ```
 */
export const knownFiles: Readonly<Record<string, string>> = Object.freeze(Object.fromEntries([
  ...each(
    "json",
    "*.ipynb *.geojson *.topojson *.har *.jsonld *.webmanifest *.avsc *.sarif *.xcstrings *.ldtk *.ldtkl",
  ),
  ...each("json", "*.excalidraw *.excalidrawlib *.gltf *.tmj *.arb composer.lock Pipfile.lock flake.lock deno.lock"),
  ...each("jsonc", "*.code-workspace bun.lock"),
  ...each("toml", "Cargo.lock poetry.lock uv.lock pdm.lock Pipfile"),
  ...each("yaml", "*.cff *.unity *.prefab pubspec.lock Podfile.lock Chart.lock"),
]));
