import { encodePathElement, isContainer } from "@dirobj/directory-to-object/internal";

type ValueTest = (path: string, value: unknown) => boolean;

/** Whether the value matches, or any that is at most `levelsLeft` below it. */
export function holdsMatch(path: string, value: unknown, levelsLeft: number, matches: ValueTest): boolean {
  if (levelsLeft < 0) return false;
  return matches(path, value) ||
    (isContainer(value) &&
      Object.entries(value).some(([key, member]) =>
        holdsMatch(`${path}/${encodePathElement(key)}`, member, levelsLeft - 1, matches)
      ));
}
