/**
 * The directory-jsonizer API: a tree's files, bytes and links as JSON.
 *
 * @module
 */
import reading from "@dirobj/directory-to-object/jsonizer";
import * as writing from "./snapshot/jsonizer.ts";

export * from "@dirobj/directory-to-object/jsonizer";
export * from "./snapshot/jsonizer.ts";

/** The functions as one object, for a default import. */
const jsonizer: typeof reading & typeof writing = { ...reading, ...writing };
export default jsonizer;
