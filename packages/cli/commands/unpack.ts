import { type AutoHandlerOptions, Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import { readdirSync } from "node:fs";
import { Failure } from "../failure.ts";
import type { FormatName } from "../io/format_names.ts";
import { interruptibly } from "../io/interrupt.ts";
import { readDocument } from "../io/read_document.ts";
import { globsOf, kindAt, type LoadFlags, loadOptions } from "../io/sources.ts";
import { summarize } from "../io/summary.ts";
import { tell } from "../io/terminal.ts";
import { handlerOf } from "../io/write_document.ts";

interface UnpackFlags extends LoadFlags {
  format?: FormatName;
  from?: FormatName;
  depth?: number;
  split?: string[];
  prune?: boolean;
  dryRun?: boolean;
  force?: boolean;
}

function checkRelated(old: object, value: object, directory: string, { force, prune }: UnpackFlags): void {
  const isRelated = Array.isArray(old) === Array.isArray(value) &&
    (Array.isArray(old) || Object.keys(value).some((key) => Object.hasOwn(old, key)));
  if (!isRelated && !force) {
    throw new Failure(`${directory}: is not empty and shares nothing with the document; pass --force to write into it`);
  }
  if (Array.isArray(value) && !Array.isArray(old) && Object.keys(old).length > 0 && !prune) {
    throw new Failure(
      `${directory}: its files would become items of the document's array; pass --prune to remove them`,
    );
  }
}

export async function unpack(file: string, directory: string, flags: UnpackFlags): Promise<void> {
  const { value, hasComments } = await readDocument(file, flags);
  if (typeof value !== "object" || value === null) {
    throw new Failure(`${file}: only an object or an array can be unpacked`);
  }
  if (hasComments) tell(`${file}: has comments, which are not carried over`, "warning");

  const { depth, split, prune = false, dryRun } = flags;
  const layout: AutoHandlerOptions = { depth, split, file: flags.format && await leafHandler(flags.format) };
  const isFresh = kindAt(directory) !== "directory" || readdirSync(directory).every((name) => name.startsWith("."));
  const report = await interruptibly(async (signal) => {
    const options = {
      ...loadOptions(flags, globsOf(file, [directory])),
      portableNames: true,
      prune,
      dryRun,
      signal,
    };
    if (isFresh) return await storeObjectToDirectory(directory, value, [Handlers.auto(layout)], options);
    const { editDirectory } = await import("@dirobj/object-to-directory/edit");
    return await editDirectory(directory, (old) => {
      checkRelated(old as object, value, directory, flags);
      return value;
    }, { ...options, layout });
  });
  summarize(directory, report, dryRun);
}

/** A handler that takes nothing leaves every file to `auto`'s own JSON, which ends in a newline. */
async function leafHandler(format: FormatName): Promise<AutoHandlerOptions["file"]> {
  const handler = await handlerOf(format);
  return format === "json" ? handler.when(() => false) : handler;
}
