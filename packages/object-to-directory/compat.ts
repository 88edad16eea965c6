/**
 * All four entry points of `@scroogieboy/object-to-directory`, with its defaults.
 *
 * @module
 */
export { decodePathElement, encodePathElement } from "@dirobj/directory-to-object/internal";
export {
  DefaultHandlerBuilder,
  type HandlerBuilder,
  Handlers,
  makeFluent,
  storeObjectToDirectory,
} from "./compat/handlers.ts";
export { newDirectoryCreator, newFileWriter } from "./compat/writer.ts";
export type * from "./interfaces.ts";
