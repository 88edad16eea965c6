// Names that tell a reviewer what a part is.
import { contentKey, foldName, getOwn, isContainer } from "@dirobj/directory-to-object/internal";
import { hash } from "../values/hash.ts";
import { chooseIdentity } from "../values/identity.ts";

const LONGEST = 60;

function slug(text: string): string {
  const words = text.normalize("NFC").replace(/[^\p{L}\p{N}_]+/gu, "-");
  return [...words].slice(0, LONGEST).join("").replace(/^-+|-+$/g, "");
}

function firstOf(item: unknown, ...fields: string[]): string {
  const values = fields.map((field) => field.split(".").reduce(getOwn, item));
  return values.map((value) => /string|number|bigint/.test(typeof value) ? slug(String(value)) : "").find(Boolean) ??
    "";
}

function firstWords(value: unknown, except: string): string {
  if (!isContainer(value)) return typeof value === "string" && slug(value) !== except ? slug(value.slice(0, 30)) : "";
  for (const member of Object.values(value)) {
    const words = firstWords(member, except);
    if (words !== "") return words;
  }
  return "";
}

const hyphenated = (...words: string[]): string => words.filter(Boolean).join("-");
const fingerprint = (item: unknown): string => hash(contentKey(item)).slice(0, 6);

/** A name, one for when that is taken, and whether only the same member could want the first. */
type Choice = [short: string, long: string, isOwn: boolean];

/** With no name of its own, an item is named by its content. */
function itemStems(item: unknown, field: string | undefined): Choice {
  const kind = firstOf(item, "kind", "type", "cell_type");
  const id = firstOf(item, "id", "uid", "uuid", "_id");
  const resource = firstOf(item, "metadata.name");
  const name = slug(chooseIdentity([], [], field)?.(item) ?? "") || (resource && hyphenated(kind, resource)) ||
    firstOf(item, "title", "name", "label", "slug", "key", "summary") ||
    (id
      ? hyphenated(kind || (/^\d+$/.test(id) ? "id" : ""), id)
      : hyphenated(kind, firstWords(getOwn(item, "source") ?? item, kind), fingerprint(item)));
  const namespace = firstOf(item, "metadata.namespace");
  const mark = namespace || id || fingerprint(item);
  const identity = chooseIdentity([item], [item], field)?.(item);
  const isOwn = resource ? !namespace : identity?.replaceAll(" ", "-").toLowerCase() === name.toLowerCase();
  return [name.toLowerCase(), (name.endsWith(mark) ? name : `${name}-${mark}`).toLowerCase(), isOwn];
}

/** `/pets/{id}` is `pets-id`. */
function keyStems(key: string): Choice {
  const name = /^[\p{L}\p{N}_$@](?:[\p{L}\p{N}_$@. +-]{0,98}[\p{L}\p{N}_])?$/u.test(key) ? key : slug(key) || "root";
  return [name, `${name}-${hash(key).slice(0, 6)}`, name === key];
}

/**
 * The stems of a split's new members. One whose name is `taken`, or wanted by another, gets its longer name. So does
 * one that `isLate`, if a member that another branch adds could want its name.
 */
export function chooseStems(
  members: readonly { readonly key: string; readonly value: unknown }[],
  taken: readonly string[],
  areItems: boolean,
  field: string | undefined,
  isLate: boolean,
): string[] {
  const choices = members.map(({ key, value }) => areItems ? itemStems(value, field) : keyStems(key));
  const takers = new Map<string, number>();
  for (const stem of [...taken, ...choices.map(([short]) => short)].map(foldName)) {
    takers.set(stem, (takers.get(stem) ?? 0) + 1);
  }
  return choices.map(([short, long, isOwn]) => takers.get(foldName(short))! > 1 || (isLate && !isOwn) ? long : short);
}
