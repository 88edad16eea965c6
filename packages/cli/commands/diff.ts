import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { type Difference, diffValues } from "@dirobj/directory-to-object/utility";
import { diffByIdentity } from "@dirobj/object-to-directory/utility";
import { Failure, PROBLEM, WRONG_USE } from "../failure.ts";
import { formatOfDocument } from "../io/formats.ts";
import { preview } from "../io/preview.ts";
import { readDocument } from "../io/read_document.ts";
import { archiveAt, globsOf, kindAt, loadOptions, type SourceFlags, sourcesOf } from "../io/sources.ts";
import { paint, print, printLines, tell, visible } from "../io/terminal.ts";
import { volatileAt } from "../io/volatile.ts";
import { stringify } from "../io/write_document.ts";
import { type WriteFlags, writeOptions } from "../io/write_flags.ts";

async function read(path: string, other: string, flags: SourceFlags): Promise<unknown> {
  const kind = kindAt(path);
  const isArchive = kind === "file" &&
    (archiveAt(path) !== undefined || (flags.fromZip && !formatOfDocument(path, flags)));
  const isDocument = path === "-" ||
    (kind ? kind !== "directory" && !isArchive : formatOfDocument(path, flags) !== undefined);
  if (isDocument) return (await readDocument(path, { ...flags, fromZip: false })).value;
  const options = loadOptions(flags, formatOfDocument(other, flags) ? globsOf(other, [path]) : []);
  return await loadObjectFromDirectory(await sourcesOf([path], flags), { ...options, keepSpelling: true });
}

function describe({ pointer, kind, before, after, digits }: Difference): string {
  const place = visible(pointer) || "(root)";
  if (kind === "added") return paint(`+ ${place}: ${preview(after)}`, "green");
  if (kind === "removed") return paint(`- ${place}: ${preview(before)}`, "red");
  return paint(
    `~ ${place}: ${
      kind === "changed"
        ? (digits ?? [before, after].map(preview)).join(" -> ")
        : `its ${Array.isArray(after) ? "items" : "keys"} are in another order`
    }`,
    "yellow",
  );
}

async function printPatch(first: unknown, second: unknown, flags: WriteFlags, isDifferent: boolean): Promise<number> {
  const { createPatch } = await import("@dirobj/object-to-directory/query");
  const operations = createPatch(first, second, writeOptions(flags));
  await print(await stringify(operations));
  if (isDifferent && operations.length === 0) {
    tell("only the order of keys or some digits differ, which a JSON Patch cannot express");
  }
  return isDifferent || operations.length > 0 ? PROBLEM : 0;
}

export async function diff(
  a: string,
  b: string | undefined,
  flags: SourceFlags & WriteFlags & {
    ignoreOrder?: boolean;
    byIdentity?: boolean;
    patch?: boolean;
    volatile?: string[];
  },
): Promise<number> {
  if (b === undefined && flags.rev === undefined) {
    throw new Failure("diff needs two things to compare, or one and --rev", WRONG_USE);
  }
  const [first, second] = [await read(a, b ?? a, flags), await read(b ?? a, a, { ...flags, rev: undefined })];
  const paired = flags.byIdentity || flags.identity ? diffByIdentity(first, second, writeOptions(flags)) : [];
  // If matching by identity finds nothing, still run `diffValues`, which also sees digits that a double cannot hold.
  const all = (paired.length > 0 ? paired : diffValues(first, second, { keepSpelling: true }))
    .filter(({ kind }) => kind !== "reordered" || !flags.ignoreOrder);
  const tests = all.length > 0 ? [a, b ?? a].map((path) => volatileAt(path, flags.volatile)) : [];
  const differences = all.filter(({ pointer }) => !tests.some((isVolatile) => isVolatile(pointer)));
  const isOnlyVolatile = all.length > 0 && differences.length === 0;
  if (isOnlyVolatile) tell("only volatile values differ");
  if (flags.patch) return await printPatch(first, isOnlyVolatile ? first : second, flags, differences.length > 0);
  await printLines(differences.map(describe));
  if (differences[0] && differences.every(({ kind }) => kind === "reordered")) {
    tell("only the order differs; --ignore-order accepts that");
  }
  return differences.length > 0 ? PROBLEM : 0;
}
