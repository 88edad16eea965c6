// INI has no standard. These warnings say when the program that owns a file may read an edit differently.
import type { EditedDocument } from "@dirobj/directory-to-object/interfaces";
import type { IniNode } from "@dirobj/directory-to-object/internal";
import { lineEnd } from "../../syntax/lines.ts";

const LOSES_LINE = "loses an indented line that looks like a key or a section, but was read as a part of the old value";
const GIT_REFUSES = 'has a name that git will refuse; git allows only letters, digits and "-" in keys and sections';
const GIT_MAY_MISREAD = "gets a value with a backslash, a quote, a #, a ; or a line end, which git would misread; " +
  "if this file is git's, indent its keys with a tab, and such values will be escaped";

const pairsOf = ({ blocks }: IniNode): IniNode["blocks"][number]["pairs"] => blocks.flatMap(({ pairs }) => pairs);

export function warnOfDialect({ text, positions, warn }: EditedDocument, patched: string): void {
  const [old, now] = [positions(text) as IniNode, positions(patched) as IniNode];
  const lines = new Set(patched.split("\n").map((line) => line.trim()));
  const isLost = (start: number): boolean => !lines.has(text.slice(start, lineEnd(text, start)).trim());
  if (pairsOf(old).some(({ doubtAt }) => doubtAt !== undefined && isLost(doubtAt))) warn("PATCH", LOSES_LINE);

  if (old.git === "no" || now.git === "surely") return;
  if (old.git === "surely") {
    const names = now.blocks.flatMap(({ header, pairs }) => [
      ...header ? [header.name.replace(/ +".*"$|\./g, "")] : [],
      ...pairs.map(({ key }) => key),
    ]);
    if (names.some((name) => /[^a-z\d-]/i.test(name))) warn("PATCH", GIT_REFUSES);
    return;
  }
  const known = new Set(pairsOf(old).map(({ node }) => node.value));
  const isMisread = (value: unknown): boolean => !known.has(value) && /["\\#;\n]/.test(value as string);
  if (pairsOf(now).some(({ node }) => isMisread(node.value))) warn("PATCH", GIT_MAY_MISREAD);
}
