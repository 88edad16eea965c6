/**
 * Splits a document into a directory, and joins it again to the same bytes.
 *
 * @module
 */
export { checkDocument, joinDocument, splitDocument } from "./document/document.ts";
export type { JoinOptions, SplitOptions } from "./document/options.ts";
export { withUnionMerge } from "./document/rules.ts";
