/**
 * The endings that `allLoaders` reads besides text and JSON. A store, which loads none of their parsers, needs to know
 * that such a file gives a value. The list is closed: a new format must not change what a program loads.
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
