/**
 * Helpers for custom loaders, and for comparing loaded values.
 *
 * @module
 */
export { type Difference, diffValues } from "./common/diff.ts";
export { parsePointer } from "./common/values.ts";
export { makeFluent } from "./load/fluent.ts";
