// The walker's calls to its source, under the limits and the concurrency cap.
import { decode, tryDecode } from "../common/encoding.ts";
import { DirobjError, ioError, systemCode } from "../common/errors.ts";
import { continueAsync, type Steps, wait } from "../common/steps.ts";
import { stripBom } from "../common/text.ts";
import { TooLarge } from "../disk/disk.ts";
import type { Listing } from "../readers/source.ts";
import type { Content, Entry } from "./entry.ts";
import type { Scope } from "./scope.ts";

function readError(error: unknown, entry: Entry, scope: Scope): DirobjError {
  if (error instanceof TooLarge) scope.budget.spendBytes(error.size, entry.path);
  if (systemCode(error) === "ENOENT" && entry.name.includes("\ufffd")) {
    return new DirobjError("ENCODING", entry.path, "its name is not valid UTF-8; rename it");
  }
  return ioError(error, "read", entry.path);
}

export function* listDirectory(directory: Entry, scope: Scope): Steps<Listing> {
  const { source, run } = scope;
  try {
    const steps = source.list(directory.place);
    return yield* source.waits ? wait(run.gate(() => continueAsync(steps))) : steps;
  } catch (error) {
    throw readError(error, directory, scope);
  }
}

/** The bytes must be used or copied before the next step. */
export function* readBytes(file: Entry, scope: Scope): Steps<Uint8Array> {
  const { source, budget, run } = scope;
  let bytes: Uint8Array;
  try {
    bytes = (source.waits
      ? yield run.gate(() =>
        source.readBytes(file.place, budget.bytesLeft)
      )
      : source.readBytes(file.place, budget.bytesLeft)) as Uint8Array;
  } catch (error) {
    throw readError(error, file, scope);
  }
  budget.spendBytes(bytes.length, file.path);
  return bytes;
}

/** With `verbatim`, the file is UTF-8 that a store wrote, and a BOM or a NUL in it is content. */
export function* readText(file: Entry, scope: Scope, verbatim = false): Steps<Content & { text: string }> {
  if (!scope.source.readText || verbatim) {
    const bytes = yield* readBytes(file, scope);
    const exact = verbatim ? tryDecode(bytes, "utf-8") : undefined;
    const decoded = exact === undefined ? decode(bytes, file.path, scope.encoding) : { text: exact, encoding: "utf-8" };
    return scope.run.mode.keepBytes ? { ...decoded, bytes: new Uint8Array(bytes) } : decoded;
  }
  let text: string;
  try {
    text = yield* wait(scope.run.gate(() => scope.source.readText!(file.place)));
  } catch (error) {
    throw readError(error, file, scope);
  }
  scope.budget.spendBytes(text.length, file.path);
  return { text: stripBom(text) };
}
