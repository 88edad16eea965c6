import { DirobjError, ioError } from "../errors/errors.ts";
import { isInside, joinPath } from "../paths/locations.ts";
import { isOutsideSandbox } from "../readers/disk_reader.ts";
import { linkCycle, type LinkTarget } from "../readers/source.ts";
import { sliceIsOver, type Steps } from "../steps/steps.ts";
import type { Entry } from "./entry.ts";
import type { Scope } from "./scope.ts";

/** Once links have led to this many entries, it is worth listing the whole tree ahead. */
const MANY_LINKED = 5000;

function mayFollow(target: LinkTarget, scope: Scope): boolean {
  return scope.options.includeSymlinks ?? isInside(target.place, scope.root);
}

/**
 * Gives a link its target's type and place. Returns the error to raise if a
 * loader then takes it: a bad link that nobody would load does no harm.
 */
export function resolveLink(link: Entry, scope: Scope): DirobjError | undefined {
  if (scope.options.includeSymlinks === false) return undefined;
  const leavesRoot = (): DirobjError =>
    new DirobjError(
      "LINK",
      link.path,
      'this link leaves the directory; set "includeSymlinks" to true to follow it, or false to skip it',
    );
  link.isLink = true;
  link.type = "file";
  let target: LinkTarget | undefined;
  try {
    target = scope.source.followLink?.(link.place);
  } catch (error) {
    if (!isOutsideSandbox(error)) return ioError(error, "follow this link", link.path);
    // The sandbox hides the target's type, so the name has to tell.
    if (!link.name.includes(".")) link.type = "directory";
    return scope.options.includeSymlinks ? ioError(error, "follow this link", link.path) : leavesRoot();
  }
  if (!target) return new DirobjError("LINK", link.path, "this link leads to nothing; fix or remove it");
  link.type = target.type === "link" ? "other" : target.type;
  if (!mayFollow(target, scope)) return leavesRoot();
  link.place = target.place;
  return undefined;
}

/** Counts the entries below a directory, including those that links repeat. Each real directory is listed once. */
function* weigh(place: string, relativePath: string, depth: number, scope: Scope): Steps<number> {
  const { weights } = scope.run;
  const known = weights.get(place);
  if (known !== undefined) return known;
  // This stops a cycle. The walk itself reports cycles, and directories that are too deep or unreadable.
  weights.set(place, 0);
  if (depth > scope.budget.limits.depth) return 0;
  if (sliceIsOver()) yield 0;
  let weight = 0;
  try {
    for (const { name, type } of (yield* scope.source.list(place)).entries) {
      if (++weight > scope.budget.entriesLeft) break;
      if (type === "file" || scope.ignores(relativePath, name)) continue;
      const inner = joinPath(place, name);
      const target = type === "link" ? tryFollow(inner, scope) : { place: inner, type };
      if (target?.type !== "directory" || !mayFollow(target, scope)) continue;
      weight += yield* weigh(target.place, `${relativePath}/${name}`, depth + 1, scope);
    }
  } catch {
    return weight;
  }
  weights.set(place, weight);
  return weight;
}

function tryFollow(place: string, scope: Scope): LinkTarget | undefined {
  try {
    return scope.source.followLink?.(place);
  } catch {
    return undefined;
  }
}

export function checkNoCycle(link: Entry): void {
  for (let above = link.parent; above; above = above.parent) {
    if (isInside(above.place, link.place)) throw linkCycle(link.path);
  }
}

/** Refuses, before walking it, a link to a directory that loops or that multiplies past the limit. */
export function* checkDirectoryLink(link: Entry, scope: Scope): Steps<void> {
  checkNoCycle(link);
  const { budget, run } = scope;
  const weight = yield* weigh(link.place, link.relativePath, link.depth, scope);
  let top = link;
  while (top.parent && !top.parent.focus) top = top.parent;
  // Many small links could take half a minute to reach the limit, so count the whole tree once there are many.
  const isTooMuch = weight > budget.entriesLeft || ((run.linkedEntries += weight) > MANY_LINKED &&
    (yield* weigh(top.place, top.relativePath, top.depth, scope)) > budget.limits.entries);
  if (isTooMuch) throw budget.exceeded("entries", link.path, "links here lead to ");
}
