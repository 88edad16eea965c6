/**
 * The extensions that `allLoaders` reads besides text and JSON. A store uses the list to recognise data files without
 * loading their parsers. Do not add to it: a new format must not change what a program loads.
 */
export const DATA_EXTENSIONS: readonly string[] = [
  ".yaml",
  ".yml",
  ".toml",
  ".jsonc",
  ".json5",
  ".jsonl",
  ".ndjson",
  ".csv",
  ".tsv",
  ".env",
];
