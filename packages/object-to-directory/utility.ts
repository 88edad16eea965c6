/**
 * Helpers for custom handlers, and a comparison that follows records.
 *
 * @module
 */
export { decodePathElement, encodePathElement } from "@dirobj/directory-to-object/internal";
export { makeFluent } from "./handlers/fluent.ts";
export { diffByIdentity } from "./values/diff_by_identity.ts";
export { volatileTest } from "./values/volatile.ts";
