/**
 * Helpers for custom handlers, and for comparing values whose array items may have moved.
 *
 * @module
 */
export { decodePathElement, encodePathElement } from "@dirobj/directory-to-object/internal";
export { makeFluent } from "./handlers/fluent.ts";
export { diffByIdentity } from "./values/diff_by_identity.ts";
export { volatileTest } from "./values/volatile.ts";
