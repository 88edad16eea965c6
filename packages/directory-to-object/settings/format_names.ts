import { newIniFormat } from "../formats/ini/format.ts";
import { newMarkdownFormat } from "../formats/markdown/format.ts";
import { builtInFormats } from "../formats/table.ts";
import { newYamlFormat } from "../formats/yaml/format.ts";
import type { Format } from "../types/format.ts";
import type { Settings } from "./settings.ts";

const lowerName = ({ name }: Format): string => name.toLowerCase().replaceAll(" ", "-");

let last: { version: unknown; bodyKey: unknown; formats: Format[] } | undefined;

/** Caches the last result, because a load calls this for each rule with the same settings. */
function formatsUnder({ yamlVersion: version, bodyKey }: Settings): Format[] {
  if (last && last.version === version && last.bodyKey === bodyKey) return last.formats;
  const tuned = [
    newYamlFormat({ version }),
    newYamlFormat({ version, stream: true }),
    newMarkdownFormat({ bodyKey, version }),
  ];
  const others = builtInFormats.filter(({ name }) => !tuned.some((format) => format.name === name));
  const formats = [...tuned, ...others, newIniFormat({ lists: true })];
  last = { version, bodyKey, formats };
  return formats;
}

/** A format goes by its name and by each of its extensions. */
const namesOf = (format: Format): string[] => [lowerName(format), ...format.extensions.map((each) => each.slice(1))];

export const FORMAT_NAMES: readonly string[] = [
  ...new Set(["text", "txt", "bytes", ...formatsUnder({}).flatMap(namesOf)]),
];

/** `undefined` for text and bytes. */
export function formatNamed(name: string, settings: Settings = {}): Format | undefined {
  return formatsUnder(settings).find((format) => namesOf(format).includes(name));
}
