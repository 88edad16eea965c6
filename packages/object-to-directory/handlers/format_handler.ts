import type { Format } from "@dirobj/directory-to-object/interfaces";
import { formatNames } from "../formats/names.ts";
import type { Placement } from "../plan/placement.ts";
import { checkWritable } from "../syntax/write.ts";
import type { FileValueHandlerOptions } from "../types/builder.ts";
import type { FluentHandler } from "../types/handler.ts";
import { dataHandler, formatOutput } from "./file_outputs.ts";
import { toFluent } from "./fluent.ts";

/**
 * Makes a handler that stores values as files of a format, which may be built in or your own.
 *
 * @example
 * ```ts
 * import { formatHandler, storeObjectToDirectory } from "@dirobj/object-to-directory";
 * import { jsonFormat } from "@dirobj/object-to-directory/json";
 * import assert from "node:assert/strict";
 *
 * const handlers = [formatHandler(jsonFormat, { extension: ".geojson" })];
 * const report = await storeObjectToDirectory("harbour", { map: {} }, handlers, { dryRun: true });
 * assert.deepEqual(report.created, ["map.geojson"]);
 * ```
 */
export function formatHandler(
  formatOrName: Format | string,
  { extension, name }: FileValueHandlerOptions = {},
): FluentHandler {
  const format = formatNames.resolve(formatOrName);
  const output = formatOutput(checkWritable(format), extension ?? format.extensions[0]!);
  const takes = (placement: Placement): boolean => format.takes?.(placement.convert()) ?? true;
  return toFluent(dataHandler(name ?? `${format.name} file`, output, takes));
}
