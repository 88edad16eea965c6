import type { Format } from "@dirobj/directory-to-object/internal";
import { patchJson } from "../patch/json.ts";
import type { Patcher } from "../patch/patcher.ts";
import { newCsvPatcher, patchDotenv, patchJsonLines } from "../patch/records.ts";
import { patchToml } from "../patch/toml.ts";
import { patchYaml } from "../patch/yaml.ts";
import { newCsvEmitter } from "../syntax/csv.ts";
import { dotenvEmitter } from "../syntax/dotenv.ts";
import type { Emitter } from "../syntax/emitter.ts";
import { jsonEmitter } from "../syntax/json.ts";
import { json5Emitter, jsoncEmitter } from "../syntax/json_dialects.ts";
import { jsonlEmitter } from "../syntax/jsonl.ts";
import { tomlEmitter } from "../syntax/toml.ts";
import { yamlEmitter } from "../syntax/yaml.ts";

/** How a format is written: whole, and in place. */
export interface Writing {
  readonly emitter: Emitter;
  readonly patcher: Patcher;
}

const WRITINGS: readonly Writing[] = [
  { emitter: jsonEmitter, patcher: patchJson },
  { emitter: jsoncEmitter, patcher: patchJson },
  { emitter: json5Emitter, patcher: patchJson },
  { emitter: yamlEmitter, patcher: patchYaml },
  { emitter: tomlEmitter, patcher: patchToml },
  { emitter: jsonlEmitter, patcher: patchJsonLines },
  { emitter: dotenvEmitter, patcher: patchDotenv },
];

/** For a file like the one that holds `text`: a table keeps its separator, and Excel's line that names it. */
export function writingOf(format: Format, text: string): Writing {
  if (!format.separatorOf) return WRITINGS.find(({ emitter }) => emitter.format.name === format.name)!;
  const separator = format.separatorOf(text);
  const emitter = newCsvEmitter(format.name as "CSV" | "TSV", separator);
  const separatorLine = /^"?sep=.*\n/i.exec(text)?.[0] ?? "";
  return {
    emitter: { ...emitter, format, write: (value) => separatorLine + emitter.write(value) },
    patcher: newCsvPatcher(separator),
  };
}
