// What splitting and joining need to know of a document's format.
import { formatOfFile, type Settings } from "@dirobj/directory-to-object/formats";
import type { Document, SyntaxNode, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { jsonOutlineFormat, openDocument } from "@dirobj/directory-to-object/internal";
import { withWriting } from "../formats/table.ts";
import { newBracketCutter } from "./cutters/brackets.ts";
import type { Cutter } from "./cutters/cutter.ts";
import { newTomlCutter } from "./cutters/toml.ts";
import { newYamlBlockCutter } from "./cutters/yaml_block.ts";
import { newYamlStreamCutter } from "./cutters/yaml_stream.ts";

export interface Dialect {
  readonly format: WritableFormat;
  /** Of the parts. */
  readonly extension: string;
  readonly reader: Document;
  readonly isJson: boolean;
  cutterFor(isArray: boolean, isStream: boolean): Cutter;
}

export function dialectOf({ document, yamlVersion }: Settings): Dialect {
  const extension = `.${document!.format}`;
  const format = withWriting(formatOfFile(`part${extension}`, { yamlVersion })!)!;
  const opened = openDocument(extension === ".json" ? jsonOutlineFormat : format, "");
  // A member's text may not parse by itself, as when it uses a tag handle that a directive declares.
  function positions(text: string): SyntaxNode | undefined {
    try {
      return opened.positions(text);
    } catch {
      return undefined;
    }
  }
  const reader = { ...opened, positions };
  const isJson = extension.startsWith(".json");
  function cutterFor(isArray: boolean, isStream: boolean): Cutter {
    if (isJson) return newBracketCutter(reader, isArray, extension !== ".json");
    if (extension === ".toml") return newTomlCutter(reader, isArray);
    return isStream ? newYamlStreamCutter(reader) : newYamlBlockCutter(reader, isArray);
  }
  return { format, extension, reader, isJson, cutterFor };
}
