// Turns the flags of the commands that write into the options of a store or an edit.
import type { EditOptions } from "@dirobj/object-to-directory/edit";

export interface WriteFlags {
  dryRun?: boolean;
  inPlace?: boolean;
  followAliases?: boolean;
  identity?: string[];
}

/** A field that is given without a glob applies to all the arrays that no glob matches. */
function identityOf(rules: readonly string[]): Record<string, string> {
  const byGlob = rules.filter((rule) => rule.includes("=")).map((rule) => rule.split(/=(?=[^=]*$)/));
  const field = rules.findLast((rule) => !rule.includes("="));
  return Object.fromEntries([...byGlob, ...field === undefined ? [] : [["**", field]]]);
}

export function writeOptions({ dryRun, inPlace, followAliases, identity }: WriteFlags): Pick<
  EditOptions,
  "aliases" | "dryRun" | "identity" | "inPlace" | "portableNames"
> {
  const aliases = followAliases ? "follow" : undefined;
  return { dryRun, inPlace, aliases, identity: identity && identityOf(identity), portableNames: true };
}
