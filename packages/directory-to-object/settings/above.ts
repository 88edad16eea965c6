// Finds the `.dirobj.json` files above what is loaded.
import { localDisk } from "../disk/local_disk.ts";
import { pathsUpward } from "../disk/repository.ts";
import { DirobjError, ioError } from "../errors/errors.ts";
import { SETTINGS_NAME } from "../layout/names.ts";
import { isInside, joinPath, relativeTo, splitPath, toPath, toUrl } from "../paths/locations.ts";
import { diskReader } from "../readers/disk_reader.ts";
import { type Steps, waitFor } from "../steps/steps.ts";
import { decode } from "../text/encoding.ts";
import type { SettingsFile } from "../walk/configuration.ts";
import type { Entry } from "../walk/entry.ts";
import type { Scope } from "../walk/scope.ts";

function readFromDisk(path: string, { run, budget }: Scope): string | undefined {
  run.mode.observer?.dependOn(path);
  try {
    const status = localDisk().lstat(path);
    // A link may lead anywhere, and a FIFO would never end.
    if (status && status.type !== "file") throw new DirobjError("SETTINGS", path, "must be a regular file");
    return status && decode(localDisk().read(path, budget.bytesLeft), path).text;
  } catch (error) {
    throw ioError(error, "read", path);
  }
}

/** A revision or an archive has its own settings. Above the archive's top there is nothing to read. */
function readThroughReader(path: string, { reader, options: { signal }, run }: Scope): Steps<string | undefined> {
  const text = reader.readTextFromFile(toUrl(path), { signal }).catch(() => undefined);
  return waitFor(text, run.mode.sync, path, `the reader "${reader.name}"`);
}

/** Outermost first. The search ends at the top of the git repository, or at `top` if that comes sooner. */
export function* findSettingsAbove(root: Entry, scope: Scope, top: string | URL | true): Steps<SettingsFile[]> {
  const isOnDisk = scope.reader === diskReader || scope.run.mode.isOverDisk;
  const start = isOnDisk ? root.place : toPath(root.url);
  const limit = top === true ? undefined : localDisk().realPath(toPath(top));
  // A file that is loaded by itself stands in its directory under its name.
  const inside = root.type === "file" ? splitPath(start)[0] : start;
  const files: SettingsFile[] = [];
  for (const directory of pathsUpward(start).slice(1).reverse()) {
    if (limit !== undefined && !isInside(directory, limit)) continue;
    const path = joinPath(directory, SETTINGS_NAME);
    const text = isOnDisk ? readFromDisk(path, scope) : yield* readThroughReader(path, scope);
    const prefix = directory === inside ? "" : `/${relativeTo(directory, inside)}`;
    if (text !== undefined) files.push({ text, path, localPath: (own) => prefix + own });
  }
  return files;
}
