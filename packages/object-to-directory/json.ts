/**
 * The format for strict JSON.
 *
 * @module
 */
export { jsonFormat } from "./formats/json/format.ts";
