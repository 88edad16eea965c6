import { type FluentHandler, Handlers } from "@dirobj/object-to-directory";
import { newFileWriter } from "@dirobj/object-to-directory/factories";
import { newMemoryWriter } from "@dirobj/object-to-directory/writers";
import { readFileSync, realpathSync, writeFileSync } from "node:fs";
import type { FormatName } from "./format_names.ts";
import { kindAt } from "./sources.ts";
import { clearProgress, print } from "./terminal.ts";

const HANDLERS: Record<FormatName, () => Promise<FluentHandler>> = {
  json: () => Promise.resolve(Handlers.jsonFile()),
  yaml: async () => (await import("@dirobj/object-to-directory/yaml")).yamlHandler(),
  toml: async () => (await import("@dirobj/object-to-directory/toml")).tomlHandler(),
  jsonc: async () => (await import("@dirobj/object-to-directory/jsonc")).jsoncHandler(),
  json5: async () => (await import("@dirobj/object-to-directory/json5")).json5Handler(),
  jsonl: async () => (await import("@dirobj/object-to-directory/jsonl")).jsonlHandler(),
  csv: async () => (await import("@dirobj/object-to-directory/csv")).csvHandler(),
  tsv: async () => (await import("@dirobj/object-to-directory/csv")).tsvHandler(),
  env: async () => (await import("@dirobj/object-to-directory/dotenv")).dotenvHandler(),
};

export function handlerOf(format: FormatName): Promise<FluentHandler> {
  return HANDLERS[format]();
}

export async function stringify(value: unknown, format: FormatName): Promise<string> {
  const fileWriter = newMemoryWriter();
  await (await handlerOf(format)).storeValue("", "/document", value, { fileWriter });
  const [text] = fileWriter.files.values();
  return format === "json" ? `${text}\n` : text as string;
}

export function isStandardOutput(path: string | undefined): path is undefined {
  return path === undefined || path === "-" || path === "/dev/stdout";
}

/** Returns `false` if nobody reads the output any more. A file that holds the text already is not touched. */
export async function writeOutput(text: string, path: string | undefined): Promise<boolean> {
  if (isStandardOutput(path)) return await print(text);
  clearProgress();
  const kind = kindAt(path);
  if (kind === "stream") writeFileSync(path, text);
  else if (kind !== "file") await newFileWriter().writeTextToFile(path, text);
  else if (readFileSync(path, "utf8") !== text) await newFileWriter().writeTextToFile(realpathSync(path), text);
  return true;
}
