import {
  asyncOnly,
  displayLocation,
  type Location,
  mergeOptions,
  printWarning,
  type Steps,
  wait,
} from "@dirobj/directory-to-object/internal";
import type { Changes } from "../plan/changes.ts";
import { type DirectoryOutput, extensionsOf, type Handler, type Output, type Writers } from "../plan/handler.ts";
import { Placement } from "../plan/placement.ts";
import { Planner } from "../plan/planner.ts";
import type { ValueStorageHandler } from "../types/handler.ts";
import type { StoreReport, ValueStorageHandlerOptions } from "../types/options.ts";
import type { DirectoryCreator, FileWriter } from "../types/writer.ts";
import { storeThrough } from "./custom_target.ts";
import { storeOnDisk } from "./disk_target.ts";
import { diskWriter } from "./disk_writer.ts";
import { type Job, targets } from "./job.ts";

/** The handler's own writers win over those of the call. The default is the runtime's file system. */
export function resolveWriters(own: Writers | undefined, call: Writers): [FileWriter, DirectoryCreator] {
  const { fileWriter = diskWriter, directoryCreator } = own ?? call;
  return [
    fileWriter,
    directoryCreator ?? ("createDirectory" in fileWriter ? fileWriter as FileWriter & DirectoryCreator : diskWriter),
  ];
}

interface StoreRequest {
  readonly path: string;
  readonly destination: Location;
  readonly value: unknown;
  readonly writers: Writers | undefined;
  readonly options: ValueStorageHandlerOptions;
  readonly sync: boolean;
  /** The same as `isLiteral` of the root's output. */
  readonly isLiteral?: boolean | undefined;
  outputOf(root: Placement): DirectoryOutput;
  /** Wraps a handler in the public interface, for when it must be run separately. */
  expose(handler: Handler): ValueStorageHandler;
}

/** Delivers a finished store's warnings, and runs its handlers that do their own I/O. */
export function* conclude(
  { effects, report, warnings }: Changes,
  options: ValueStorageHandlerOptions,
): Steps<StoreReport> {
  for (const warning of warnings) (options.onWarning ?? printWarning)(warning);
  for (const store of options.dryRun ? [] : effects.deferred) {
    options.signal?.throwIfAborted();
    yield* wait(store());
  }
  return report;
}

/** Stores a container as the directory at `destination`. */
export function* runStore(request: StoreRequest, defaults?: ValueStorageHandlerOptions): Steps<StoreReport> {
  const { destination, sync } = request;
  const options = mergeOptions(defaults, request.options);
  options.signal?.throwIfAborted();
  const [writer, creator] = resolveWriters(request.writers, options);
  function divert(handler: Handler): Output | undefined {
    if (handler.doesOwnIo || handler.writers === request.writers) return undefined;
    const [itsWriter, itsCreator] = resolveWriters(handler.writers, options);
    return itsWriter === writer && itsCreator === creator
      ? undefined
      : { kind: "custom", handler: request.expose(handler) };
  }
  const job: Job = {
    destination,
    options,
    *plan(oldTree) {
      const root = Placement.root(request.path, destination, request.value, oldTree.room);
      const output = request.outputOf(root);
      const planner = new Planner({
        oldTree,
        extensions: extensionsOf(output.handlers),
        options,
        sync,
        divert,
        rootPath: root.path,
      });
      return {
        root: yield* planner.planDirectory(root, output, "", oldTree.exists, options),
        effects: planner.effects,
      };
    },
  };
  if (request.isLiteral) {
    return yield* conclude(yield* storeThrough(writer, creator, job, request.writers), { ...options, onWarning() {} });
  }
  const direct = writer === diskWriter && creator === diskWriter ? storeOnDisk : targets.get(writer);
  if (!direct && sync) throw asyncOnly(displayLocation(destination), `the writer "${writer.name}"`);
  return yield* conclude(yield* direct ? direct(job) : storeThrough(writer, creator, job), options);
}
