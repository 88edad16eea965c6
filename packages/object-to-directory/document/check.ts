// What a clean merge of two branches can leave wrong in a split document.
import type { Settings } from "@dirobj/directory-to-object/formats";
import type { Warning } from "@dirobj/directory-to-object/interfaces";
import {
  contributes,
  encodePathElement,
  type Entry,
  isSpread,
  joinPath,
  MANIFEST_NAME,
  newWarning,
} from "@dirobj/directory-to-object/internal";
import { chooseId, compileIdentity } from "../values/identity.ts";

export function* findDisagreements(directory: Entry, settings: Settings, path = ""): Generator<Warning> {
  const { manifest, children, indexes } = directory.contents!;
  for (const line of manifest?.repeated ?? []) {
    const where = { path: joinPath(directory.path, MANIFEST_NAME), line, column: 1 };
    yield newWarning(
      "ORDER",
      where,
      "names an entry again or gainsays the first line, as a merge can leave it; delete the line that is wrong",
    );
  }
  const items = indexes ? children.filter((child) => contributes(child) && !isSpread(child)) : [];
  const identify = chooseId(items.map(({ value }) => value), compileIdentity(settings.identity)(path));
  const firsts = new Map<string | undefined, Entry>();
  for (const item of identify ? items : []) {
    const id = identify!(item.value);
    if (id !== undefined && firsts.has(id)) {
      yield newWarning("CLASH", item.path, `has the same id as ${firsts.get(id)!.path}; change one`);
    } else firsts.set(id, item);
  }
  for (const child of children.filter(({ contents }) => contents)) {
    yield* findDisagreements(
      child,
      settings,
      `${path}/${encodePathElement(String(indexes?.get(child.key) ?? child.key))}`,
    );
  }
}
