// Tells a JSON Pointer from a JSONPath, and gives advice when a pointer has a wildcard.
import { DirobjError, loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { parsePointer } from "@dirobj/directory-to-object/utility";
import { Failure, WRONG_USE } from "../failure.ts";
import { type LoadFlags, sourceOptions, sourcesOf } from "./sources.ts";
import { tell } from "./terminal.ts";

export function isJsonPath(selector: string): boolean {
  if (/^(?:[$/]|$)/.test(selector)) return selector.startsWith("$");
  const kinds = `a JSON Pointer such as "/db/port", or a JSONPath in single quotes such as '$.db.port'`;
  throw new Failure(`${selector}: must be ${kinds}`, WRONG_USE);
}

/** The pointer up to its last key that is `*`, if it has one. */
export const starredPrefix = (pointer: string): string | undefined => /^(?:\/.*)?\/\*(?=\/|$)/s.exec(pointer)?.[0];

/** The advice for a pointer whose `*` was meant as a wildcard. */
export function suggestJsonPath(pointer: string): string {
  const segments = parsePointer(pointer).map((key) =>
    /^(?:\*|[a-z_]\w*)$/i.test(key) ? `.${key}` : `[${/^(?:0|[1-9]\d*)$/.test(key) ? key : JSON.stringify(key)}]`
  );
  return `a pointer has no wildcards; to match every key, use the JSONPath '$${segments.join("")}'`;
}

export async function warnOfStar(directory: string, pointer: string, flags: LoadFlags): Promise<void> {
  const at = starredPrefix(pointer);
  if (at === undefined) return;
  const options = { ...sourceOptions([directory], flags), at, onWarning() {} };
  const error = await loadObjectFromDirectory(await sourcesOf([directory], flags), options).catch((error) => error);
  const isNew = error instanceof DirobjError && error.code === "NOT_FOUND" && error.path === at;
  if (isNew) tell(`${pointer}: makes a key named "*", as ${suggestJsonPath(pointer)}`, "warning");
}
