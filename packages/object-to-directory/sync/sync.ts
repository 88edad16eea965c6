import { builtin, invalidArgument, localDisk, runAsync } from "@dirobj/directory-to-object/internal";
import { join } from "../document/join.ts";
import type { JoinOptions } from "../document/options.ts";
import { agreementUnder } from "./agree.ts";
import { apply } from "./apply.ts";
import { judge, type Verdict } from "./judge.ts";
import type { SyncOptions, SyncResult } from "./options.ts";
import { findPairs, newPair, type Pair } from "./pairs.ts";

const pathOf = (location: string | URL): string =>
  typeof location === "string" ? location : builtin("node:url").fileURLToPath(location);

async function sync(pairs: readonly Pair[], options: SyncOptions): Promise<SyncResult[]> {
  if (![undefined, "document", "parts"].includes(options.prefer)) {
    throw invalidArgument("prefer", '"document" or "parts"');
  }
  const verdicts: Verdict[] = [];
  for (const pair of pairs) verdicts.push(await judge(pair, options));
  const results = verdicts.map(({ result }) => result);
  if (options.staged || results.some(({ isBlocked }) => isBlocked)) return results;
  for (const [at, verdict] of verdicts.entries()) results[at] = await apply(verdict, options);
  return results;
}

/**
 * Updates a document from its split or the split from the document, whichever has changed. If both have changed, it
 * merges them. On a conflict it writes nothing.
 *
 * A missing split or a missing file is created. The pair is recorded in the split's `.dirobj.json`, where {@linkcode
 * syncDocuments} finds it.
 *
 * @example
 * ```ts
 * import { syncDocument } from "@dirobj/object-to-directory/document";
 * import assert from "node:assert/strict";
 *
 * const { ahead } = await syncDocument("examples/split/harbour.yaml", "harbour", { dryRun: true });
 * assert.equal(ahead, "document");
 * ```
 */
export async function syncDocument(
  file: string | URL,
  directory: string | URL,
  options: SyncOptions = {},
): Promise<SyncResult> {
  return (await sync([newPair(pathOf(file), pathOf(directory), pathOf(directory))], options))[0]!;
}

/**
 * Runs {@linkcode syncDocument} for each pair that is recorded in a directory or below it. If any pair needs a
 * decision, as for a conflict, nothing is written for any pair.
 *
 * @example
 * ```ts
 * import { syncDocuments } from "@dirobj/object-to-directory/document";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(await syncDocuments("examples/configuration", { dryRun: true }), []);
 * ```
 */
export async function syncDocuments(directory: string | URL = ".", options: SyncOptions = {}): Promise<SyncResult[]> {
  const pairs = findPairs(pathOf(directory));
  const isOneVersion = options.base instanceof Uint8Array ||
    (options.base && localDisk().stat(options.base)?.type === "file");
  if (isOneVersion && pairs.length > 1) throw invalidArgument("base", "a git revision, as there are several pairs");
  return await sync(pairs, options);
}

/**
 * Whether a split joins to these bytes. Differences in the split's volatile values are ignored.
 *
 * @example
 * ```ts
 * import { joinsTo, splitDocument } from "@dirobj/object-to-directory/document";
 * import assert from "node:assert/strict";
 * import { mkdtempSync, rmSync } from "node:fs";
 * import { tmpdir } from "node:os";
 *
 * const [directory, version] = [mkdtempSync(`${tmpdir()}/tides-`), (n: number) => new TextEncoder().encode(`n: ${n}`)];
 * await splitDocument(version(7), directory, { format: "yaml", volatile: "/n" });
 * assert(await joinsTo(directory, version(8)));
 * rmSync(directory, { recursive: true });
 * ```
 */
export async function joinsTo(directory: string | URL, bytes: Uint8Array, options: JoinOptions = {}): Promise<boolean> {
  const joined = await runAsync(join(directory, options));
  return agreementUnder(joined)(joined.bytes, bytes);
}
