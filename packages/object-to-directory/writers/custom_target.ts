import { childUrl, type Steps, toUrl, wait } from "@dirobj/directory-to-object/internal";
import type { FileData } from "../disk/writable_disk.ts";
import { type Changes, compare } from "../plan/changes.ts";
import type { Writers } from "../plan/handler.ts";
import { OldTree } from "../plan/old_tree.ts";
import type { Planned } from "../plan/plan.ts";
import type { DirectoryCreator, FileWriter, WriteTextToFileOptions } from "../types/writer.ts";
import type { Job } from "./job.ts";

export function withExtension(stem: URL, extension: string): URL {
  const url = new URL(stem);
  url.pathname += encodeURIComponent(extension);
  return url;
}

export function writeData(
  writer: FileWriter,
  url: URL,
  data: FileData,
  options: WriteTextToFileOptions | undefined,
): Promise<void> {
  return typeof data === "string"
    ? writer.writeTextToFile(url, data, options)
    : writer.writeBinaryToFile(url, data, options);
}

/**
 * Stores through a custom writer. Such a writer can neither list nor remove files, so every file is written, in turn.
 */
export function* storeThrough(writer: FileWriter, creator: DirectoryCreator, job: Job, own?: Writers): Steps<Changes> {
  const { signal, onProgress, dryRun } = job.options;
  const oldTree = new OldTree();
  const plan = yield* job.plan(oldTree);
  const changes = yield* compare(plan, oldTree, job.options);
  const root = toUrl(job.destination);
  let done = 0;
  function* write(node: Planned): Steps<void> {
    signal?.throwIfAborted();
    const url = node.path === "" ? root : childUrl(root, node.path);
    if (node.kind === "file") {
      yield* wait(writeData(writer, url, node.data, { ...job.options, mode: node.mode }));
      return onProgress?.({ phase: "write", path: node.path, done: ++done, total: changes.report.created.length });
    }
    if (node.path !== "") own?.checkDirectory?.(url);
    yield* wait(creator.createDirectory(url, { recursive: true, ...signal && { signal } }));
    for (const child of node.children) yield* write(child);
  }
  if (!dryRun) yield* write(plan.root);
  return changes;
}
