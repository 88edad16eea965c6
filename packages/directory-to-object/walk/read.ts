// The walker's calls to its source, under the limits and the concurrency cap.
import { refusedSize } from "../disk/disk.ts";
import { DirobjError, ioError, systemCode } from "../errors/errors.ts";
import type { Listing } from "../readers/source.ts";
import { continueAsync, type Maybe, type Steps, wait } from "../steps/steps.ts";
import { decode, tryDecode } from "../text/encoding.ts";
import { stripBom } from "../text/text.ts";
import type { Content, Entry } from "./entry.ts";
import type { Scope } from "./scope.ts";

function readError(error: unknown, entry: Entry, scope: Scope): unknown {
  if (scope.isLiteral) return error;
  const size = refusedSize(error);
  if (size !== undefined) scope.budget.spendBytes(size, entry.path);
  if (systemCode(error) === "ENOENT" && entry.name.includes("\ufffd")) {
    return new DirobjError("ENCODING", entry.path, "its name is not valid UTF-8; rename it");
  }
  return ioError(error, "read", entry.path);
}

export function* listDirectory(directory: Entry, scope: Scope): Steps<Listing> {
  const { source, run } = scope;
  scope.guard?.(directory);
  try {
    const steps = source.list(directory.place);
    return yield* source.waits ? wait(run.gate(() => continueAsync(steps))) : steps;
  } catch (error) {
    throw readError(error, directory, scope);
  }
}

/** Hands what `call` reads to `use`. These are plain functions, not steps, as they run for every file. */
function read<Raw, T>(
  file: Entry,
  scope: Scope,
  call: (file: Entry, scope: Scope) => Maybe<Raw>,
  use: (raw: Raw) => T,
): Maybe<T> {
  scope.guard?.(file);
  if (scope.source.waits) {
    return scope.run.gate(() => call(file, scope)).then(use, (error) => Promise.reject(readError(error, file, scope)));
  }
  let raw: Raw;
  try {
    raw = call(file, scope) as Raw;
  } catch (error) {
    throw readError(error, file, scope);
  }
  return use(raw);
}

const callForBytes = (file: Entry, { source, budget }: Scope): Maybe<Uint8Array> =>
  source.readBytes(file.place, budget.bytesLeft);
const callForText = (file: Entry, { source }: Scope): Maybe<string> => source.readText!(file.place);

export function readBytes(file: Entry, scope: Scope): Maybe<Uint8Array> {
  return read(file, scope, callForBytes, (bytes) => {
    scope.budget.spendBytes(bytes.length, file.path);
    return new Uint8Array(bytes);
  });
}

export type Text = Content & { readonly text: string };

/** With `verbatim`, the file is UTF-8 that a store wrote, and a BOM or a NUL in it is content. */
export function readText(file: Entry, scope: Scope, verbatim = false): Maybe<Text> {
  const { path } = file;
  if (scope.source.readText && !verbatim) {
    return read(file, scope, callForText, (text) => {
      scope.budget.spendBytes(text.length, path);
      return { text: stripBom(text) };
    });
  }
  return read(file, scope, callForBytes, (bytes) => {
    scope.budget.spendBytes(bytes.length, path);
    const exact = verbatim ? tryDecode(bytes, "utf-8") : undefined;
    const decoded = exact === undefined ? decode(bytes, path, scope.encoding) : { text: exact, encoding: "utf-8" };
    return scope.run.mode.keepBytes ? { ...decoded, bytes: new Uint8Array(bytes) } : decoded;
  });
}
