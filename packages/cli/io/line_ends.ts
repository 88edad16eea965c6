// Tells a real difference in line ends from the one that git makes at a checkout.
import type { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { askGit } from "./git.ts";
import { kindAt } from "./sources.ts";

const NAMES: Readonly<Record<string, string>> = { "\r\n": "CRLF", "\n": "LF", "\r": "CR" };
const LINE_END = /\r\n?|\n/g;

/** `undefined` unless the two are the same but for their line ends. */
export function describeLineEnds(file: Buffer, joined: Buffer): string | undefined {
  const [own, other] = [file.toString("latin1"), joined.toString("latin1")];
  if (own === other || own.replace(LINE_END, "\n") !== other.replace(LINE_END, "\n")) return undefined;
  const kindsIn = (text: string): string => [...new Set(text.match(LINE_END))].map((end) => NAMES[end]).join(" and ");
  return `it has ${kindsIn(own)}, and the join has ${kindsIn(other)}`;
}

/** Whether git would commit the file and the join alike, or has converted the split's own files too. */
export function isConvertedByGit(file: string, joined: Buffer, directory: string): boolean {
  const manifest = join(directory, ".dirobj");
  // A split writes this file with LF.
  if (kindAt(manifest) === "file" && readFileSync(manifest).includes("\r\n") && readFileSync(file).includes("\r\n")) {
    return true;
  }
  const [own, other] = [readFileSync(file), joined].map((input) =>
    askGit(dirname(file), ["hash-object", "--stdin", `--path=${basename(file)}`], input)?.toString()
  );
  return Boolean(own) && own === other;
}
