import { Loaders, type Warning } from "@dirobj/directory-to-object";
import { displayLocation, realPathOf, runAsync, toPath } from "@dirobj/directory-to-object/internal";
import type { StoreReport } from "../types/options.ts";
import { checkSplits } from "./check.ts";
import { join } from "./join.ts";
import { joinToDisk } from "./join_to_disk.ts";
import type { JoinOptions, JoinToFileOptions, SplitOptions } from "./options.ts";
import { splitToDisk } from "./split_to_disk.ts";

/**
 * Splits a JSON, JSONC, JSON5, YAML or TOML document into a directory of parts, which keep the document's comments and
 * formatting. Either all files are written or none.
 *
 * If the directory holds an earlier split, only the parts that differ are written. If that overwrites somebody's change
 * to a part, a copy is kept and a warning says where. To pass bytes in place of a file, set the option `format`.
 *
 * @example
 * ```ts
 * import { splitDocument } from "@dirobj/object-to-directory/document";
 * import assert from "node:assert/strict";
 *
 * const { created } = await splitDocument("examples/split/harbour.yaml", "harbour", { dryRun: true });
 * assert(created.includes("berths/north-quay.yaml"));
 * ```
 */
export async function splitDocument(
  document: string | URL | Uint8Array,
  directory: string | URL,
  options: SplitOptions = {},
): Promise<StoreReport> {
  const source = document instanceof Uint8Array ? { name: "document", bytes: document, place: undefined } : {
    name: displayLocation(document),
    bytes: await Loaders.binaryFile().loadFile(document, { limits: options.limits }),
    place: realPathOf(toPath(document)),
  };
  return await runAsync(splitToDisk(source, directory, options));
}

/**
 * Joins the parts of a split, and returns the document's bytes. They are the bytes that were split, with any changes
 * that have since been made to the parts.
 *
 * @example
 * ```ts
 * import { joinDocument, splitDocument } from "@dirobj/object-to-directory/document";
 * import assert from "node:assert/strict";
 * import { mkdtempSync, readFileSync, rmSync } from "node:fs";
 * import { tmpdir } from "node:os";
 *
 * const [file, directory] = ["examples/split/harbour.yaml", mkdtempSync(`${tmpdir()}/harbour-`)];
 * await splitDocument(file, directory);
 * assert(readFileSync(file).equals(await joinDocument(directory)));
 * rmSync(directory, { recursive: true });
 * ```
 */
export async function joinDocument(directory: string | URL, options: JoinOptions = {}): Promise<Uint8Array> {
  return (await runAsync(join(directory, options))).bytes;
}

/**
 * Joins a split as {@linkcode joinDocument} does, and writes the result to a file. Returns whether the file changed.
 *
 * A file that holds an unrelated document is refused, unless `force` is set. If the join overwrites somebody's change
 * to the file, a copy is kept and a warning says where.
 *
 * @example
 * ```ts
 * import { joinToFile, splitDocument } from "@dirobj/object-to-directory/document";
 * import assert from "node:assert/strict";
 * import { mkdtempSync, rmSync } from "node:fs";
 * import { tmpdir } from "node:os";
 *
 * const home = mkdtempSync(`${tmpdir()}/harbour-`);
 * await splitDocument("examples/split/harbour.yaml", `${home}/parts`);
 * assert(await joinToFile(`${home}/parts`, `${home}/harbour.yaml`));
 * rmSync(home, { recursive: true });
 * ```
 */
export async function joinToFile(
  directory: string | URL,
  file: string | URL,
  options: JoinToFileOptions = {},
): Promise<boolean> {
  return await runAsync(joinToDisk(directory, file, options));
}

/**
 * Checks every split in a directory tree, and returns the problems: anything that would stop a join, and list items
 * that share an id. Findings that may be intended, such as a missing part, go to `onWarning` if that is given.
 *
 * @example
 * ```ts
 * import { checkDocument } from "@dirobj/object-to-directory/document";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(await checkDocument("examples/configuration/config"), []);
 * ```
 */
export async function checkDocument(directory: string | URL, options: JoinOptions = {}): Promise<Warning[]> {
  return await runAsync(checkSplits(directory, options));
}
