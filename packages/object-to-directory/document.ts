/**
 * Splits a document into a directory, joins it again to the same bytes, and merges versions of it.
 *
 * @module
 */
export { checkDocument, joinDocument, joinToFile, splitDocument } from "./document/document.ts";
export type { JoinOptions, JoinToFileOptions, SplitOptions } from "./document/options.ts";
export { withUnionMerge } from "./document/rules.ts";
export { mergeDocuments } from "./merge/merge.ts";
export { joinsTo, syncDocument, syncDocuments } from "./sync/sync.ts";
export type { SyncOptions, SyncResult } from "./sync/options.ts";
export type { Conflict, MergeOptions, MergeResult } from "./merge/options.ts";
