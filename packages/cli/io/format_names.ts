/** Each is also its format's usual extension. */
export const FORMAT_NAMES = ["json", "yaml", "toml", "jsonc", "json5", "jsonl", "csv", "tsv", "env"] as const;

export type FormatName = typeof FORMAT_NAMES[number];

const ALIASES: Record<string, FormatName> = { yml: "yaml", ndjson: "jsonl" };

export function formatOfFile(path: string): FormatName | undefined {
  const extension = /\.([a-z\d]+)$/i.exec(path)?.[1]?.toLowerCase() ?? "";
  return FORMAT_NAMES.find((name) => name === extension || name === ALIASES[extension]);
}
