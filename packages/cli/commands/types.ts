import { loadWithSources } from "@dirobj/directory-to-object";
import { typeOfValue } from "@dirobj/directory-to-object/utility";
import { readFileSync } from "node:fs";
import { Failure, PROBLEM, WRONG_USE } from "../failure.ts";
import { globsOf, kindAt, type SourceFlags, sourceOptions, sourcesOf } from "../io/sources.ts";
import { tell } from "../io/terminal.ts";
import { isStandardOutput, writeBytes } from "../io/write_document.ts";

const HEADER = '// Made by "dirobj types". Run that again, and do not edit this.\n';

export async function types(
  paths: string[],
  flags: SourceFlags & { output?: string; check?: string | true },
): Promise<number | void> {
  const file = typeof flags.check === "string" ? flags.check : flags.output;
  if (flags.check && isStandardOutput(file)) throw new Failure("--check needs a file, after it or after -o", WRONG_USE);
  const ignore = [...flags.ignore ?? [], ...isStandardOutput(file) ? [] : globsOf(file, paths)];
  // The type describes a load in a program, where big integers are numbers by default.
  const options = { ...sourceOptions(paths, { ...flags, ignore }), bigIntegers: "number" as const };
  const loaded = await loadWithSources(await sourcesOf(paths, flags), options);
  const text = `${HEADER}export type Value = ${typeOfValue(loaded)};\nexport type { Value as default };\n`;
  // git may have changed its line ends.
  const old = !isStandardOutput(file) && kindAt(file) === "file"
    ? readFileSync(file, "utf8").replaceAll("\r\n", "\n")
    : undefined;
  if (flags.check) {
    tell(
      `${file}: ${
        old === text
          ? "is up to date"
          : `is ${old === undefined ? "missing" : "out of date"}; run this with -o, and without --check`
      }`,
    );
    return old === text ? 0 : PROBLEM;
  }
  if (old && !old.startsWith(HEADER)) {
    throw new Failure(`${file}: was not made by this command; remove it, or write elsewhere`);
  }
  if (old !== text) await writeBytes(new TextEncoder().encode(text), file);
}
