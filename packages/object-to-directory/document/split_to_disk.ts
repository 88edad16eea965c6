// Writes a split to disk. If that overwrites somebody's change to a part, a copy is kept first.
import type { Warning } from "@dirobj/directory-to-object";
import {
  displayLocation,
  localDisk,
  type Location,
  nameSome,
  newWarning,
  printWarning,
  realPathOf,
  SETTINGS_NAME,
  type Steps,
  toPath,
} from "@dirobj/directory-to-object/internal";
import { isPublic } from "../disk/access.ts";
import { tryTo } from "../disk/local_writable_disk.ts";
import { type Changes, filesIn } from "../plan/changes.ts";
import type { OldTree } from "../plan/old_tree.ts";
import type { StoreReport } from "../types/options.ts";
import { storeOnDisk } from "../writers/disk_target.ts";
import { conclude } from "../writers/run.ts";
import { Agreements } from "./agreements.ts";
import type { Original } from "./destination.ts";
import { ignoredByGit, uncommitted } from "./git.ts";
import type { SplitOptions } from "./options.ts";
import { ATTRIBUTES } from "./rules.ts";
import { checkSparesProject } from "./slips.ts";
import { planSplit, type SplitPlan } from "./split.ts";

/**
 * The old contents of the files that will be replaced or removed. `.dirobj.json` and `.gitattributes` are left out, as
 * a split only adds to them.
 */
function replacedBy({ report }: Changes, oldTree: OldTree): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  for (const path of [...report.updated, ...report.removed].sort()) {
    // An empty directory, or a link to one, has nothing to keep.
    if (path !== SETTINGS_NAME && path !== ATTRIBUTES && oldTree.isFile(path)) {
      files.set(path, new Uint8Array(oldTree.read(path)!));
    }
  }
  return files;
}

/**
 * Copies the replaced files that hold somebody's change, and returns a warning about them. Without a record of the last
 * split or join, that is every file whose content git does not have.
 */
function keepChanges(
  replaced: Map<string, Uint8Array>,
  plan: SplitPlan,
  root: string,
  agreements: Agreements,
  dryRun: boolean,
  known: string[] | undefined,
): string | undefined {
  if (replaced.size === 0) return undefined;
  const planned = new Map(filesIn(plan.root).map(({ path, data }) => [path, data]));
  const paths = known ??
    (agreements.exist
      ? [...replaced.keys()].filter((path) => agreements.losesChange(path, replaced.get(path)!, planned.get(path)))
      : uncommitted(root, [...replaced.keys()]));
  if (paths.length === 0) return undefined;
  const what = `${agreements.exist ? "changes since the last split" : "what may be the only copy"}: ${nameSome(paths)}`;
  if (dryRun) return `the document would replace ${what}; a copy would be kept`;
  const place = agreements.store.keep(new Map(paths.map((path) => [path, replaced.get(path)!])));
  return `the document replaced ${what}; a copy is kept in ${place}`;
}

function describeIgnored(root: string, paths: readonly string[]): Warning[] {
  const ignored = ignoredByGit(root, paths);
  const reason =
    `git ignores ${ignored.length > 1 ? `this and ${ignored.length - 1} more of the split's files` : "this file"}` +
    ', so a clone would join to another document; change .gitignore, or use "git add --force"';
  return ignored.slice(0, 1).map((path) => newWarning("AMBIGUOUS", path, reason));
}

/** `beforeCommit` gets the files that will be replaced or removed, and returns the paths of those to keep a copy of. */
export function* splitToDisk(
  source: Original,
  destination: Location,
  options: SplitOptions,
  beforeCommit?: (replaced: ReadonlyMap<string, Uint8Array>) => string[],
): Steps<StoreReport> {
  const [root, shown] = [realPathOf(toPath(destination)), displayLocation(destination)];
  const agreements = new Agreements(root, source.place);
  const status = source.place === undefined ? undefined : localDisk().stat(source.place);
  let { onWarning = printWarning, onPreset } = options;
  let plan!: SplitPlan;
  const changes = yield* storeOnDisk({
    destination,
    options,
    *plan(oldTree) {
      plan = yield* planSplit(source, { root, shown }, oldTree, { ...options, onWarning, onPreset });
      if (status && !isPublic(status)) plan.effects.privateSource = status;
      // The store may plan again once it has the lock. Do not repeat the warnings then.
      onWarning = onPreset = () => {};
      return plan;
    },
    approve(changes, oldTree) {
      const replaced = replacedBy(changes, oldTree);
      const unlisted = [...replaced].filter(([path, bytes]) =>
        plan.unlisted.has(path) && !agreements.isFromSplit(path, bytes)
      );
      if (!options.force) checkSparesProject(unlisted.map(([path]) => path), root, source.place);
      const notice = keepChanges(replaced, plan, root, agreements, options.dryRun === true, beforeCommit?.(replaced));
      if (notice) changes.warnings.push(newWarning("CONFLICT", shown, notice));
    },
  });
  if (!options.dryRun) {
    const files = filesIn(plan.root);
    agreements.record("split", source.bytes, files.map(({ path, data }) => [path, data]));
    tryTo(() => changes.warnings.push(...describeIgnored(root, files.map(({ path }) => path))));
  }
  return yield* conclude(changes, options);
}
