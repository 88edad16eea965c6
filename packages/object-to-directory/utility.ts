/**
 * Helpers for custom handlers.
 *
 * @module
 */
export { decodePathElement, encodePathElement } from "@dirobj/directory-to-object/internal";
export { makeFluent } from "./handlers/fluent.ts";
