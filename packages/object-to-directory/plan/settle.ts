// Decides what becomes of a directory's old entries that no member is written over.
import { joinPath, type Steps } from "@dirobj/directory-to-object/internal";
import type { ValueStorageHandlerOptions } from "../types/options.ts";
import type { DirectoryPlan } from "./directory_plan.ts";
import { hiddenAmong, hiddenBy } from "./leftovers.ts";
import type { PlacedMember } from "./members.ts";
import type { OldEntry, Scanner } from "./old_directory.ts";
import type { Effects } from "./plan.ts";

type Planning = Scanner & { readonly effects: Effects };

/**
 * Keeps an entry that is hidden by another entry with the same key. A load never gave its value to the caller, so the
 * store must not overwrite or remove it.
 */
function* spareHidden(
  { placement, output, reused }: PlacedMember,
  plan: DirectoryPlan,
  planner: Planning,
  strict = false,
): Steps<void> {
  if (!output || output.kind === "custom") return;
  const { winner, hidden } = yield* hiddenAmong(placement.oldEntries, plan.path, planner);
  for (const entry of hidden) {
    const path = joinPath(plan.path, entry.name);
    const clash = hiddenBy(
      path,
      joinPath(plan.path, winner!.name),
      'remove or rename one, or let "prune" replace both',
    );
    if (reused !== winner || strict) throw clash;
    plan.keep(entry);
    planner.effects.stale.push(path);
    planner.effects.warnings.push({ code: "CLASH", path, message: clash.message });
  }
}

export function* settleLeftovers(
  members: readonly PlacedMember[],
  spread: PlacedMember | undefined,
  plan: DirectoryPlan,
  { prune = false, strict }: ValueStorageHandlerOptions,
  planner: Planning,
): Steps<void> {
  for (const member of prune ? [] : members) {
    if (member.placement.oldEntries.length > 1) yield* spareHidden(member, plan, planner, strict);
  }
  let replaced: Set<OldEntry> | undefined;
  for (const entry of plan.leftovers) {
    replaced ??= new Set(
      members.flatMap(({ placement }) => placement.value === undefined ? [] : placement.oldEntries),
    );
    const isSpreadOver = entry.notes?.spread ||
      (spread && Object.hasOwn(spread.placement.value as object, entry.key));
    yield* plan.settle(entry, { mayRemove: prune, isReplaced: replaced.has(entry) || isSpreadOver === true, strict });
  }
}
