import { Loaders, type Warning } from "@dirobj/directory-to-object";
import { displayLocation, realPathOf, runAsync, toPath } from "@dirobj/directory-to-object/internal";
import type { StoreReport } from "../types/options.ts";
import { checkSplits } from "./check.ts";
import { join } from "./join.ts";
import { joinToDisk } from "./join_to_disk.ts";
import type { JoinOptions, JoinToFileOptions, SplitOptions } from "./options.ts";
import { splitToDisk } from "./split_to_disk.ts";

/**
 * Cuts a JSON, JSONC, JSON5, YAML or TOML document into a directory of parts that hold its own text, all or nothing.
 * Over an earlier split it changes only the parts that differ. If that replaces somebody's change, it keeps a copy and
 * warns. Bytes in place of a file need the option `format`.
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
 * The bytes of the document that a directory was split from, with whatever has changed in its parts since.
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
 * Writes what {@linkcode joinDocument} gives to a file, and tells whether that changed the file. It refuses a file that
 * holds another document. If it replaces somebody's change to the file, it keeps a copy and warns.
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
 * The problems of each split document in a tree: all that would stop a join, and two items with one id.
 * What may be meant, such as a listed part that is missing, goes to `onWarning` if that is given.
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
