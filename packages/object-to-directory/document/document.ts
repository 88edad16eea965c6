import { Loaders, type Warning } from "@dirobj/directory-to-object";
import {
  displayLocation,
  isInside,
  joinPath,
  localDisk,
  type Location,
  printWarning,
  relativeTo,
  runAsync,
  splitPath,
  type Steps,
  toPath,
} from "@dirobj/directory-to-object/internal";
import { globOf } from "@dirobj/directory-to-object/utility";
import type { StoreReport } from "../types/options.ts";
import { storeOnDisk } from "../writers/disk_target.ts";
import { conclude } from "../writers/run.ts";
import { findDisagreements } from "./check.ts";
import { join, loadSplit } from "./join.ts";
import type { JoinOptions, SplitOptions } from "./options.ts";
import { planSplit, type Source } from "./split.ts";

function globInside(file: Location, directory: Location): string | undefined {
  const disk = localDisk();
  if (!disk.stat(toPath(directory))) return undefined;
  const [parent, name] = splitPath(disk.realPath(toPath(file)));
  const [root, path] = [disk.realPath(toPath(directory)), joinPath(parent, name)];
  return isInside(path, root) ? globOf(relativeTo(root, path)) : undefined;
}

function* split(source: Source, destination: Location, options: SplitOptions): Steps<StoreReport> {
  // A second plan, under the lock, has nothing new to say of the document.
  let { onWarning = printWarning } = options;
  const changes = yield* storeOnDisk({
    destination,
    options,
    *plan(oldTree) {
      const plan = yield* planSplit(source, displayLocation(destination), oldTree, { ...options, onWarning });
      onWarning = () => {};
      return plan;
    },
  });
  return yield* conclude(changes, options);
}

/**
 * Cuts a JSON, JSONC, JSON5, YAML or TOML document into a directory of parts that hold its own text, all or nothing.
 * Over an earlier split it changes only the parts that differ. Bytes in place of a file need the option `format`.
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
  const source = document instanceof Uint8Array ? { name: "document", bytes: document, glob: undefined } : {
    name: displayLocation(document),
    bytes: await Loaders.binaryFile().loadFile(document, { limits: options.limits }),
    glob: globInside(document, directory),
  };
  return await runAsync(split(source, directory, options));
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
 * What a merge has left in disagreement in a split document: two items with one id, or an entry in two places.
 * Any other tree has none.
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
  const { root, settings } = await runAsync(loadSplit(directory, { ...options, onWarning() {} }));
  return settings ? [...findDisagreements(root, settings)] : [];
}
