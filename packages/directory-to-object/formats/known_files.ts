const each = (format: string, globs: string): [string, string][] => globs.split(" ").map((glob) => [glob, format]);

/**
 * Maps globs of well-known files, such as `Cargo.lock` and `*.ipynb`, to format names, in the form of the `formats`
 * setting. A split uses this table. A load skips these files unless its settings name them.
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
