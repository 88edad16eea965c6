import { DirobjError } from "@dirobj/directory-to-object";
import { type Entry, newWarning, sameBytes, splitPath, type Steps } from "@dirobj/directory-to-object/internal";
import { Changes } from "../plan/changes.ts";
import { Placement } from "../plan/placement.ts";
import { Effects } from "../plan/plan.ts";
import { describeType } from "../values/normalize.ts";
import type { EditContext } from "./file_edit.ts";
import { type Rewrite, rewriteFile } from "./rewrite.ts";
import type { Trace } from "./trace.ts";

/**
 * Plans the change for `editFile`. Unlike a file in a directory, this file cannot be replaced by another kind of entry.
 */
export function* planFile(file: Entry, trace: Trace, context: EditContext): Steps<Changes> {
  const changes = new Changes(new Effects());
  const warn: Rewrite["warn"] = (code, reason) => void changes.warnings.push(newWarning(code, file.path, reason));
  const placement = Placement.root("", file.url, trace.value);
  const { data } = (yield* rewriteFile({ file, placement, trace, isKept: true, warn }, context)) ?? {};
  if (data === undefined) throw new DirobjError("VALUE", file.path, `cannot be ${describeType(trace.value)}`);
  if (typeof data === "string" || !sameBytes(data, file.content!.bytes!)) {
    changes.add({ kind: "file", path: splitPath(file.place)[1], data, existing: "file" });
  }
  return changes;
}
