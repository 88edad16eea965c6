/**
 * Helpers for custom loaders, and for comparing loaded values.
 *
 * @module
 */
export { type Difference, diffValues } from "./values/diff.ts";
export { parsePointer, toPointer } from "./values/values.ts";
export { makeFluent } from "./loaders/fluent.ts";
export { globOf } from "./paths/globs.ts";
export { typeOfValue } from "./declarations/type_of_value.ts";
