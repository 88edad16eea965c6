// The command line of @scroogieboy/directory-to-object-cli.
import { Loaders, loadObjectFromDirectory, type ValueLoader } from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import { jsoncLoader } from "@dirobj/directory-to-object/jsonc";
import { yamlLoader, type YamlOptions } from "@dirobj/directory-to-object/yaml";
import { inspect } from "node:util";
import { hasMember, isContainer } from "../containers.ts";
import { describeUnread } from "../io/left_out.ts";
import { loadOptions, readerFor, type SourceFlags } from "../io/sources.ts";
import { tell } from "../io/terminal.ts";
import { stringify, writeOutput } from "../io/write_document.ts";

const LOADERS = {
  binary: Loaders.binaryFile,
  json: Loaders.jsonFile,
  jsonc: jsoncLoader,
  text: Loaders.textFile,
  yaml: yamlLoader,
  xml: (options: { extension: string }): ValueLoader<unknown> =>
    Loaders.customFile({
      ...options,
      name: "XML file",
      parser: async (text) => (await import("../io/xml.ts")).parseXml(text),
    }),
};

interface ShowFlags extends SourceFlags, Partial<Record<keyof typeof LOADERS, string[]>> {
  nodefaults?: boolean;
  embedDir?: string;
  embedFile?: string;
  mergeObjects?: boolean;
  mergeArrays?: boolean;
  format: "inspect" | "json";
  colors?: boolean;
  output?: string;
  verbose?: boolean;
  exactText?: boolean;
  hidden?: boolean;
}

const isMergeable = (value: unknown): value is Record<string, unknown> => isContainer(value) && !(value instanceof URL);

/** Merges objects deeply, and arrays index by index, as the replaced command does. */
function merge(earlier: Record<string, unknown>, later: Record<string, unknown>): Record<string, unknown> {
  for (const [key, next] of Object.entries(later)) {
    const old = hasMember(earlier, key) ? earlier[key] : undefined;
    const value = isMergeable(old) && isMergeable(next) ? merge(old, next) : next;
    Object.defineProperty(earlier, key, { value, enumerable: true, writable: true, configurable: true });
  }
  return earlier;
}

/** Bytes as `JSON.stringify` gives them: an object with a key for each. */
function spellOutBytes(value: unknown): unknown {
  if (value instanceof Uint8Array) return { ...value };
  if (typeof value !== "object" || value === null || value instanceof URL) return value;
  if (Array.isArray(value)) return value.map(spellOutBytes);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, spellOutBytes(member)]));
}

export async function show(directory: string, flags: ShowFlags): Promise<void> {
  const optionsFor = (extension: string): { extension: string } & YamlOptions => ({
    extension,
    version: flags.yamlVersion,
  });
  const chosen = Object.entries(LOADERS).flatMap(([kind, newLoader]) =>
    (flags[kind as keyof typeof LOADERS] ?? []).map((extension) => newLoader(optionsFor(extension)))
  );
  const skipped: string[] = [];
  const value = await loadObjectFromDirectory(directory, {
    ...loadOptions(flags),
    loaders: [...chosen, ...flags.nodefaults ? [] : allLoaders.slice(0, Loaders.defaults().length)],
    fileSystemReader: await readerFor(directory, flags),
    embedDirectoryUrlAs: flags.embedDir,
    embedFileUrlAs: flags.embedFile,
    objectMergeFunction: flags.mergeObjects ? merge : undefined,
    arrayMergeFunction: flags.mergeArrays ? (earlier, later) => [...new Set([...earlier, ...later])] : undefined,
    exactText: flags.exactText,
    includeHidden: flags.hidden,
    onSkip: (path) => skipped.push(path),
    ...(flags.verbose &&
      { onProgress: ({ path }) => tell(`loaded ${path}`), onSkip: (path) => tell(`skipped ${path}`) }),
  });
  const unread = chosen.length > 0 || flags.nodefaults ? undefined : describeUnread(skipped);
  if (unread) tell(`${unread}; "dirobj pack ${directory}" reads all the common formats`, "warning");
  const text = flags.format === "json"
    ? await stringify(spellOutBytes(value))
    : `${
      inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null, colors: flags.colors === true })
    }\n`;
  await writeOutput(text, flags.output);
}
