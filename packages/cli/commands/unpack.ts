import { type Format, loadObjectFromDirectory, type LoadOptions } from "@dirobj/directory-to-object";
import { diffValues } from "@dirobj/directory-to-object/utility";
import { type AutoHandlerOptions, formatHandler, Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import { readdirSync } from "node:fs";
import { Failure } from "../failure.ts";
import { interruptibly } from "../io/interrupt.ts";
import { readDocument } from "../io/read_document.ts";
import { hasSettingsAbove, SETTINGS } from "../io/settings.ts";
import { globsOf, kindAt, type LoadFlags, loadOptions, modeForCopyOf } from "../io/sources.ts";
import { summarize } from "../io/summary.ts";
import { tell } from "../io/terminal.ts";
import { writable } from "../io/write_document.ts";
import { type WriteFlags, writeOptions } from "../io/write_flags.ts";

interface UnpackFlags extends LoadFlags, WriteFlags {
  format?: Format;
  from?: Format;
  depth?: number;
  split?: string[];
  prune?: boolean;
  force?: boolean;
}

function checkRelated(old: object, value: object, directory: string, { force, prune }: UnpackFlags): void {
  const isRelated = Array.isArray(old) === Array.isArray(value) &&
    (Array.isArray(old) || Object.keys(value).some((key) => Object.hasOwn(old, key)));
  if (!isRelated && !force) {
    throw new Failure(`${directory}: is not empty and shares nothing with the document; pass --force to write into it`);
  }
  if (Array.isArray(value) !== Array.isArray(old) && Object.keys(old).length > 0 && !prune) {
    const fate = Array.isArray(value) ? "items of the document's array" : "keys of the document";
    throw new Failure(`${directory}: its files would become ${fate}; pass --prune to remove them`);
  }
}

/** A store knows nothing of the settings above its directory, which may ignore a file or read it as another format. */
async function checkLoadsBack(value: object, directory: string, options: LoadOptions): Promise<void> {
  const loaded = await loadObjectFromDirectory(directory, { ...options, onWarning() {} }).catch(() => undefined);
  const [first] = diffValues(value, loaded);
  if (!first) return;
  tell(`${directory}: a .dirobj.json above it makes ${first.pointer || "it"} load as another value`, "warning");
}

export async function unpack(file: string, directory: string, flags: UnpackFlags): Promise<void> {
  const { value, hasComments } = await readDocument(file, flags);
  if (typeof value !== "object" || value === null) {
    throw new Failure(`${file}: only an object or an array can be unpacked`);
  }
  if (hasComments) tell(`${file}: has comments, which are not carried over`, "warning");

  const { depth, split, prune = false, dryRun } = flags;
  const layout: AutoHandlerOptions = {
    depth,
    split,
    file: flags.format && formatHandler(await writable(flags.format)),
  };
  const names = kindAt(directory) === "directory" ? readdirSync(directory) : [];
  const isBare = names.every((name) => name.startsWith("."));
  // A directory of only hidden files counts as empty, unless `.dirobj.json` or `--as` could load some of them.
  const isFresh = isBare && !(names.includes(SETTINGS) || (names.length > 0 && flags.as));
  const report = await interruptibly(async (signal) => {
    const options = {
      ...loadOptions(flags, globsOf(file, [directory])),
      ...writeOptions(flags),
      prune,
      signal,
    };
    if (isFresh) {
      const stored = await storeObjectToDirectory(directory, value, [Handlers.auto(layout)], {
        ...options,
        mode: modeForCopyOf([file]),
      });
      if (!dryRun && hasSettingsAbove(directory)) await checkLoadsBack(value, directory, options);
      return stored;
    }
    const { editDirectory } = await import("@dirobj/object-to-directory/edit");
    return await editDirectory(directory, (old) => {
      if (!isBare || Object.keys(old).length > 0) checkRelated(old as object, value, directory, flags);
      return value;
    }, { ...options, layout });
  });
  summarize(directory, report, dryRun);
}
