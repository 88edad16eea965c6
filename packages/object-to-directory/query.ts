/**
 * Selects and changes values by JSONPath, and applies patches. The functions work on a value in memory. Call them
 * inside `editDirectory` or `editFile` to change files.
 *
 * @module
 */
export { type ChangeOptions, moveValues, removeValues, setValues } from "./query/change.ts";
export { createPatch, type PatchOperation } from "./query/create_patch.ts";
export { applyPatch, type PatchOptions } from "./query/patch.ts";
export { type Match, selectMatches, selectValues } from "./query/select.ts";
