/**
 * Every built-in format at once. Importing this loads all of their parsers and writers.
 *
 * @module
 */
export { builtInFormats } from "./formats/table.ts";
