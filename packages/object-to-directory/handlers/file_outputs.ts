import type { Document, Format, WritableFormat } from "@dirobj/directory-to-object/interfaces";
import {
  invalidArgument,
  isContainer,
  isThenable,
  jsonFormat,
  openDocument,
  sameValue,
  textModeFor,
  textToString,
} from "@dirobj/directory-to-object/internal";
import { stringifyJson } from "../formats/json/stringify.ts";
import type { FileOutput, Handler, Rendered } from "../plan/handler.ts";
import type { Placement } from "../plan/placement.ts";
import { prepare, writeText } from "../syntax/write.ts";
import type { StringifyFunc } from "../types/builder.ts";
import { checkEncodable, describeType, isBytes, toBytes, valueError, writerError } from "../values/normalize.ts";

export function fileOutput(extension: string, render: FileOutput["render"], format?: Format): FileOutput {
  if (
    typeof extension !== "string" || /[/\\\p{Cc}]/u.test(extension) || extension.length > 100 ||
    /(?:[. ~])$/.test(extension)
  ) {
    throw invalidArgument("extension", 'the ending of a file name, such as ".json"');
  }
  return { kind: "file", extension, render, format };
}

export function fileHandler(name: string, output: FileOutput, accepts: Handler["accepts"]): Handler {
  const { extension, format } = output;
  return {
    name,
    extensions: [extension],
    formats: format && new Map([[extension.toLowerCase(), format]]),
    accepts,
    output: () => output,
  };
}

/** A file handler that applies `toJSON` before the file is planned, so that a result of `undefined` is left out. */
export function dataHandler(name: string, output: FileOutput, accepts: Handler["accepts"] = () => true): Handler {
  return {
    ...fileHandler(name, output, accepts),
    output(placement) {
      placement.convert();
      return output;
    },
  };
}

export function renderText({ value, path }: Placement): Rendered {
  if (typeof value !== "string") throw valueError(path, [], `a text file cannot hold ${describeType(value)}`);
  const mode = textModeFor(checkEncodable(value, path));
  const matches = mode === "exact" ? undefined : (old: string): boolean => textToString(old, mode) === value;
  return { data: value, notes: mode && { text: mode }, matches };
}

export function bytesOutput(extension: string): FileOutput {
  return fileOutput(extension, ({ value, path }) => {
    if (!isBytes(value)) throw valueError(path, [], `a binary file cannot hold ${describeType(value)}`);
    return { data: toBytes(value), notes: { bytes: extension } };
  });
}

export function jsonOutput(extension: string, indent: string): FileOutput {
  return fileOutput(extension, (placement) => {
    const data = stringifyJson(placement.value, placement, indent);
    // git and editors change line endings, which is no reason to rewrite the file.
    return { data, matches: (old) => old.trimEnd() === data };
  }, jsonFormat);
}

function hasBigint(value: unknown): boolean {
  return typeof value === "bigint" || (isContainer(value) && Object.values(value).some(hasBigint));
}

/**
 * Whether the old text and the new text hold the same value. If `value` has no bigints, it may have been loaded with
 * its big integers rounded. The texts are then compared with rounding, so that the file keeps its exact digits.
 */
function holdsSameValue(format: Format, old: string, text: string, value: unknown): boolean {
  const bigIntegers = hasBigint(value) ? "bigint" : "number";
  const { parse } = openDocument(format, old, { bigIntegers });
  return sameValue(parse(old), parse(text));
}

/** Indented JSON with a final newline. A file that holds the same value in another layout is left alone. */
export const tidyJsonOutput: FileOutput = fileOutput(".json", (placement) => {
  const { value, isOrdinaryJson } = placement;
  const data = `${isOrdinaryJson ? JSON.stringify(value, undefined, 2) : stringifyJson(value, placement, "  ")}\n`;
  return { data, matches: (old) => holdsSameValue(jsonFormat, old, data, value) };
}, jsonFormat);

/** `like` is an existing file whose style the new text follows. */
export function formatOutput(format: WritableFormat, extension: string, like?: Document): FileOutput {
  return fileOutput(extension, (placement) => {
    const plain = prepare(format, placement.value, placement);
    const data = writeText(format, plain, placement.path, like);
    return {
      data,
      matches: (old) => holdsSameValue(format, old, data, plain),
      hasComments: format.hasComments?.bind(format),
    };
  }, format);
}

export function customOutput(extension: string, serializer: StringifyFunc): FileOutput {
  if (typeof serializer !== "function") throw invalidArgument("serializer", "a function");
  return fileOutput(extension, ({ value, path }) => {
    function check(data: unknown): Rendered {
      if (typeof data === "string") return { data: checkEncodable(data, path) };
      if (isBytes(data)) return { data: toBytes(data) };
      throw valueError(path, [], `its serializer gave ${describeType(data)}, not a string or bytes`);
    }
    function fail(cause: unknown): never {
      throw writerError(cause, path, "its serializer");
    }
    let result: unknown;
    try {
      result = serializer(value);
    } catch (cause) {
      fail(cause);
    }
    return isThenable(result) ? result.then(check, fail) : check(result);
  });
}
