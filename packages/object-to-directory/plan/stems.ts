// Chooses readable file names for the parts of a split.
import { contentKey, foldName, getOwn, isContainer } from "@dirobj/directory-to-object/internal";
import { hash } from "../values/hash.ts";
import { chooseIdentity, IDS } from "../values/identity.ts";
import { firstOf, KINDS, newNamer, slug, unwrap } from "./item_names.ts";

/** Numbers, dates and hashes say nothing to a reader. */
const hasWords = (text: string): boolean => /\p{L}/u.test(text) && !/^[\da-f-]{8,}$|^\d{4}-\d\d-\d\d/i.test(text);

function firstWords(value: unknown, except: string): string {
  if (!isContainer(value)) {
    return typeof value === "string" && hasWords(value) && slug(value) !== except ? slug(value.slice(0, 30)) : "";
  }
  for (const member of Object.values(value)) {
    const words = firstWords(member, except);
    if (words !== "") return words;
  }
  return "";
}

const hyphenated = (...words: string[]): string => words.filter(Boolean).join("-");
const fingerprint = (item: unknown): string => hash(contentKey(item)).slice(0, 6);

/**
 * The preferred stem, a longer stem for when that is taken, and whether no other member could want the preferred stem.
 */
type Choice = [short: string, long: () => string, isOwn: boolean];

/** With no name of its own, an item is named by its content. */
function itemStems(item: unknown, field: string | undefined, nameOf: (item: unknown) => string): Choice {
  const { record, kind: wrapper } = unwrap(item);
  const kind = wrapper || firstOf(item, ...KINDS);
  const own = nameOf(record);
  const id = firstOf(item, ...IDS);
  const resource = firstOf(item, "metadata.name");
  // An id tells records apart, but it makes a poor name.
  const chosen = IDS.includes(field ?? "") && /\d/.test(id) ? undefined : chooseIdentity([], [], field)?.(item);
  const name = slug(chosen ?? "") || (resource && hyphenated(kind, resource)) || (own && hyphenated(wrapper, own)) ||
    (id
      ? hyphenated(kind || (/^\d+$/.test(id) ? "id" : ""), id)
      : hyphenated(kind, firstWords(getOwn(item, "source") ?? item, kind), fingerprint(item)));
  const namespace = firstOf(item, "metadata.namespace");
  function longer(): string {
    const mark = namespace || id || fingerprint(item);
    return (name.endsWith(mark) ? name : `${name}-${mark}`).toLowerCase();
  }
  const identity = chooseIdentity([item], [item], field)?.(item);
  const isOwn = resource ? !namespace : identity?.replaceAll(" ", "-").toLowerCase() === name.toLowerCase();
  return [name.toLowerCase(), longer, isOwn];
}

/** The key `/pets/{id}` gets the stem `pets-id`. A key such as `run.sh` does not get its extension, `ending`, twice. */
function keyStems(key: string, ending: string | undefined): Choice {
  if (ending && key.endsWith(ending) && key !== ending) {
    return [keyStems(key.slice(0, -ending.length), undefined)[0], keyStems(key, undefined)[1], false];
  }
  const name = /^[\p{L}\p{N}_$@](?:[\p{L}\p{N}_$@. +-]{0,98}[\p{L}\p{N}_])?$/u.test(key) ? key : slug(key) || "root";
  return [name, () => `${name}-${hash(key).slice(0, 6)}`, name === key];
}

/**
 * The stems of a split's new members. A member gets its longer stem if the short one is `taken`, or if another member
 * wants it too. `isLate` means that the members are added to an existing split. The longer stem is then also used if a
 * member added on another branch could want the short one.
 */
export function chooseStems(
  members: readonly { readonly key: string; readonly value: unknown; readonly ending?: string | undefined }[],
  taken: readonly string[],
  areItems: boolean,
  field: string | undefined,
  isLate: boolean,
  siblings: readonly unknown[] = members.map(({ value }) => value),
): string[] {
  const nameOf = areItems && members.length > 0 ? newNamer(siblings.map((item) => unwrap(item).record)) : undefined;
  const choices = members.map(({ key, value, ending }) =>
    nameOf ? itemStems(value, field, nameOf) : keyStems(key, ending)
  );
  const takers = new Map<string, number>();
  for (const stem of [...taken, ...choices.map(([short]) => short)].map(foldName)) {
    takers.set(stem, (takers.get(stem) ?? 0) + 1);
  }
  return choices.map(([short, long, isOwn]) => takers.get(foldName(short))! > 1 || (isLate && !isOwn) ? long() : short);
}
