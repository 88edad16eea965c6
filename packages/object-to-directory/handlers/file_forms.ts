import {
  type Format,
  hasLoneSurrogate,
  invalidArgument,
  isContainer,
  isThenable,
  jsonFormat,
  ParseContext,
  parseText,
  sameValue,
  textModeFor,
  textToString,
} from "@dirobj/directory-to-object/internal";
import type { FileForm, Handler, Rendered } from "../plan/handler.ts";
import type { Slot } from "../plan/slot.ts";
import type { StringifyFunc } from "../types/builder.ts";
import { stringifyJson } from "./json.ts";
import { describeType, isBytes, toBytes, valueError } from "./normalize.ts";

export function fileForm(extension: string, render: FileForm["render"]): FileForm {
  if (
    typeof extension !== "string" || /[/\\\p{Cc}]/u.test(extension) || extension.length > 100 ||
    /(?:[. ~])$/.test(extension)
  ) {
    throw invalidArgument("extension", 'the ending of a file name, such as ".json"');
  }
  return { kind: "file", extension, render };
}

export function fileHandler(name: string, form: FileForm, accepts: Handler["accepts"]): Handler {
  return { name, extensions: [form.extension], accepts, form: () => form };
}

/** A handler that honours `toJSON`. It does so early, so that a value which becomes `undefined` is left out. */
export function dataHandler(name: string, form: FileForm, accepts: Handler["accepts"] = () => true): Handler {
  return {
    ...fileHandler(name, form, accepts),
    form(slot) {
      slot.convert();
      return form;
    },
  };
}

export function checkEncodable(text: string, path: string): string {
  if (hasLoneSurrogate(text)) {
    throw valueError(path, [], "has half a surrogate pair, which UTF-8 cannot hold; store it as JSON");
  }
  return text;
}

export function renderText({ value, path }: Slot): Rendered {
  if (typeof value !== "string") throw valueError(path, [], `a text file cannot hold ${describeType(value)}`);
  const mode = textModeFor(checkEncodable(value, path));
  const matches = mode === "exact" ? undefined : (old: string): boolean => textToString(old, mode) === value;
  return { data: value, notes: mode && { text: mode }, matches };
}

export function bytesForm(extension: string): FileForm {
  return fileForm(extension, ({ value, path }) => {
    if (!isBytes(value)) throw valueError(path, [], `a binary file cannot hold ${describeType(value)}`);
    return { data: toBytes(value), notes: { bytes: extension } };
  });
}

export function jsonForm(extension: string, indent: string): FileForm {
  return fileForm(extension, (slot) => {
    const data = stringifyJson(slot.value, slot, indent);
    // git and editors change line ends, and that is no reason to write.
    return { data, matches: (old) => old.trimEnd() === data };
  });
}

function hasBigint(value: unknown): boolean {
  return typeof value === "bigint" || (isContainer(value) && Object.values(value).some(hasBigint));
}

/** A value with no bigints was loaded with its big integers rounded, which is no reason to round the file's. */
export function holdsSameValue(format: Format, old: string, text: string, value: unknown): boolean {
  const bigIntegers = hasBigint(value) ? "bigint" : "number";
  const read = (text: string): unknown => parseText(format, text, ParseContext.quiet(text, bigIntegers)) ?? null;
  return sameValue(read(old), read(text));
}

/** JSON as an editor would save it. A file that holds the same value in another layout is left alone. */
export const tidyJsonForm: FileForm = fileForm(".json", (slot) => {
  const data = `${stringifyJson(slot.value, slot, "  ")}\n`;
  return { data, matches: (old) => holdsSameValue(jsonFormat, old, data, slot.value) };
});

export function customForm(extension: string, serializer: StringifyFunc): FileForm {
  if (typeof serializer !== "function") throw invalidArgument("serializer", "a function");
  return fileForm(extension, ({ value, path }) => {
    function check(data: unknown): Rendered {
      if (typeof data === "string") return { data: checkEncodable(data, path) };
      if (isBytes(data)) return { data: toBytes(data) };
      throw valueError(path, [], `its serializer gave ${describeType(data)}, not a string or bytes`);
    }
    function fail(cause: unknown): never {
      throw Object.assign(valueError(path, [], `its serializer failed: ${(cause as Error)?.message ?? cause}`), {
        cause,
      });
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
