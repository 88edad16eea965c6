/**
 * Every built-in format at once. Importing this loads all of their parsers and writers.
 *
 * @module
 */
import { formatOfName } from "./formats/by_name.ts";
import { formatNames } from "./formats/names.ts";

export { builtInFormats } from "./formats/table.ts";

formatNames.learn(formatOfName);
