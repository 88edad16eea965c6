// Tells a new version of the document from a mistake, such as the wrong file or a downloaded error page.
import { DirobjError } from "@dirobj/directory-to-object";
import {
  findRepository,
  isContainer,
  isGranted,
  isInside,
  isMarked,
  joinPath,
  nameSome,
  realPathOf,
  toPath,
} from "@dirobj/directory-to-object/internal";
import type { OldParts } from "./old_parts.ts";

const PLAIN = "an item that is no object";

/** What two versions of one document would share: the keys of an object, or those of an array's items. */
function traitsOf(value: object): string[] {
  if (!Array.isArray(value)) return Object.keys(value).map((key) => `key ${key}`);
  // A stream of YAML documents may shrink to one document, so its items' keys count as top-level keys.
  const label = isMarked(value) ? "key" : "item key";
  return value.flatMap((item) =>
    isContainer(item) && !Array.isArray(item) ? Object.keys(item).map((key) => `${label} ${key}`) : PLAIN
  );
}

const hasOneItem = (value: object): boolean => Array.isArray(value) && value.length === 1;

/**
 * Whether `next` could be a later version of `old`. Usually they must share a key. An empty `old` may become anything,
 * and so may the only item of a list, unless it is an object in both.
 */
export function areRelated(old: object, next: object): boolean {
  const traits = new Set(traitsOf(old));
  return traits.size === 0 || (hasOneItem(old) && hasOneItem(next) && [...traits, ...traitsOf(next)].includes(PLAIN)) ||
    traitsOf(next).some((trait) => traits.has(trait));
}

/** The files of the split, each with whether `.dirobj` lists it and all the directories above it. */
export function* filesOfSplit(old: OldParts, path = "", isListed = true): Generator<[path: string, isListed: boolean]> {
  if (old.rest) yield [joinPath(path, old.rest.name), isListed];
  for (const { entry: { name, notes }, inner } of old.parts) {
    const isKnown = isListed && notes !== undefined;
    if (inner) yield* filesOfSplit(inner, joinPath(path, name), isKnown);
    else yield [joinPath(path, name), isKnown];
  }
}

/** Whether the split's directory is also a project's. An unlisted file there is the project's, and not a new part. */
function isProjectDirectory(directory: string, document: string | undefined): boolean {
  const inside = [document, isGranted("read") ? realPathOf(toPath(".")) : undefined];
  return findRepository(directory) === directory || inside.some((path) => path && isInside(path, directory));
}

export function checkSparesProject(unlisted: readonly string[], directory: string, document: string | undefined): void {
  if (unlisted.length === 0 || !isProjectDirectory(directory, document)) return;
  const reason = `would replace or remove ${nameSome(unlisted)}, which no split wrote, so nothing was written; ` +
    'list such files under "ignore" in .dirobj.json, or set "force"';
  throw new DirobjError("STALE", "", reason);
}
