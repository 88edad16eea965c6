import {
  type DirobjError,
  firstDifference,
  type Format,
  ParseContext,
  parseText,
  toLineFeeds,
} from "@dirobj/directory-to-object/internal";
import { checkEncodable, dataHandler, fileForm, holdsSameValue } from "../handlers/file_forms.ts";
import { toFluent } from "../handlers/fluent.ts";
import { describeType, Normalizer, valueError } from "../handlers/normalize.ts";
import type { FileForm } from "../plan/handler.ts";
import type { FileValueHandlerOptions } from "../types/builder.ts";
import type { FluentHandler } from "../types/handler.ts";

/** Makes the error for the part of a value at `keys`. */
export type Refuse = (keys: readonly string[], reason: string) => DirobjError;

/** The writing half of a format. */
export interface Emitter {
  readonly format: Format;
  readonly nonFinite?: boolean;
  /** Whether a whole file can be this kind of value. Default: any. */
  takes?(value: unknown): boolean;
  /** Throws for a part of plain data that the format cannot hold. */
  check?(value: unknown, refuse: Refuse): void;
  /** For plain data that has passed `takes` and `check`. */
  write(value: unknown): string;
}

/** The value as plain data, or an error that names the part which the format cannot hold. */
export function prepare(emitter: Emitter, value: unknown, origin: { readonly path: string }): unknown {
  const { format, nonFinite = false } = emitter;
  const refuse: Refuse = (keys, reason) => valueError(origin.path, keys, reason);
  if (emitter.takes?.(value) === false) throw refuse([], `a ${format.name} file cannot be ${describeType(value)}`);
  const plain = new Normalizer(origin, { format: format.name, nonFinite }).normalize(value);
  emitter.check?.(plain, refuse);
  return plain;
}

/** The keys down to the first part of `value` that `text` does not give back. */
function firstLoss(format: Format, text: string, value: unknown): string[] | undefined {
  try {
    const lines = toLineFeeds(text);
    return firstDifference(value, parseText(format, lines, ParseContext.quiet(lines)) ?? null);
  } catch {
    return [];
  }
}

/** The text for prepared data, once it is known to read back the same. */
export function emit(emitter: Emitter, plain: unknown, path: string): string {
  const text = emitter.write(plain);
  const loss = firstLoss(emitter.format, text, plain);
  if (loss) throw valueError(path, loss, `would not read back the same from ${emitter.format.name}; store it as JSON`);
  return checkEncodable(text, path);
}

export function emitterForm(emitter: Emitter, extension: string): FileForm {
  const { format } = emitter;
  return fileForm(extension, (slot) => {
    const plain = prepare(emitter, slot.value, slot);
    const data = emit(emitter, plain, slot.path);
    return { data, matches: (old) => holdsSameValue(format, old, data, plain), hasComments: format.hasComments };
  });
}

export function formatHandler(emitter: Emitter, { extension, name }: FileValueHandlerOptions): FluentHandler {
  const { format, takes } = emitter;
  const form = emitterForm(emitter, extension ?? format.extensions[0]!);
  return toFluent(dataHandler(name ?? `${format.name} file`, form, (slot) => takes?.(slot.convert()) ?? true));
}
