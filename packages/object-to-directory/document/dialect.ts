// What splitting and joining need to know of a document's format.
import { DirobjError } from "@dirobj/directory-to-object";
import { formatOfFile, type Settings } from "@dirobj/directory-to-object/formats";
import type { Document, Format, SyntaxNode, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import { anchoringOf, openDocument } from "@dirobj/directory-to-object/internal";
import { withWriting } from "../formats/table.ts";
import { type Cutter, type PartSyntax, partSyntaxOf } from "../syntax/parts.ts";
import { tryParse } from "../syntax/write.ts";

export interface Dialect extends PartSyntax {
  readonly format: WritableFormat;
  /** The file extension of the parts, with its dot. */
  readonly extension: string;
  readonly reader: Document;
  /** The format that reads one part alone. It reads an alias as a plain word, as the anchor may be in another part. */
  readonly partFormat: Format;
  /** `undefined` if the text does not parse in `partFormat`. */
  parsePart(text: string): unknown;
  cutterFor(isArray: boolean, isStream: boolean): Cutter;
}

/** A member's text may not parse by itself, as when it uses a tag handle that a directive declares. */
function tryPositions({ positions }: Document, text: string): SyntaxNode | undefined {
  try {
    return positions(text);
  } catch {
    return undefined;
  }
}

/** `own` is the caller's format, for an extension that no built-in format has. */
export function dialectOf(
  { document, yamlVersion }: Settings,
  own: Format | string | undefined,
  path: string,
): Dialect {
  const extension = `.${document!.format}`;
  const given = formatOfFile(`part${extension}`, { yamlVersion }) ??
    (typeof own === "object" && own.extensions.includes(extension) ? own : undefined);
  const format = given && withWriting(given);
  const syntax = format && partSyntaxOf(format);
  if (!syntax) {
    const reason =
      'only JSON, JSONC, JSON5, YAML, TOML and formats that describe their members can be split or joined; name one with "format"';
    throw new DirobjError("UNSUPPORTED", path, reason);
  }
  const partFormat = anchoringOf(format)?.literal ?? format;
  const [opened, partReader] = [openDocument(format, ""), openDocument(syntax.outline ?? partFormat, "")];
  const outline = { ...partReader, positions: (text: string) => tryPositions(partReader, text) };
  return {
    ...syntax,
    partFormat,
    parsePart: (text) => tryParse(partReader, text),
    format,
    extension,
    reader: { ...opened, positions: (text) => tryPositions(opened, text) },
    cutterFor: (isArray, isStream) => syntax.newCutter(outline, isArray, isStream),
  };
}
