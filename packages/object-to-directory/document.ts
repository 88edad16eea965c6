/**
 * Splits a document into a directory, and joins it again to the same bytes.
 *
 * @module
 */
export { checkDocument, joinDocument, joinToFile, splitDocument } from "./document/document.ts";
export type { JoinOptions, JoinToFileOptions, SplitOptions } from "./document/options.ts";
export { withUnionMerge } from "./document/rules.ts";
