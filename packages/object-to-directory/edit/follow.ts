// For `aliases: "follow"`: copies a change to a YAML anchor to its aliases, before the edit is checked or planned.
import { type Entry, isContainer, sameValue, toLineFeeds } from "@dirobj/directory-to-object/internal";
import { withWriting } from "../formats/table.ts";
import { type EditContext, FileEdit } from "./file_edit.ts";
import { sharesOf } from "./shares.ts";
import { hasAliasesAcrossParts, JoinedFile } from "./split_edit.ts";

/** Changes `value`, which is the edit's own copy. */
export function followAliases(entry: Entry, value: unknown, context: EditContext): void {
  if (!isContainer(value) || sameValue(entry.value, value)) return;
  if (hasAliasesAcrossParts(entry)) followAliases(new JoinedFile(entry, context.options).file, value, context);
  else if (entry.contents) {
    for (const share of sharesOf(entry, value, context.lineage)) {
      if (share.entry) followAliases(share.entry, share.value, context);
    }
  } else if (typeof entry.content?.format === "object" && !entry.anchored?.needsAnchors) {
    const format = withWriting(entry.content.format);
    format?.follow?.(
      new FileEdit(format, entry.path, context, () => {}).open(toLineFeeds(entry.content.text!)),
      entry.value,
      value,
    );
  }
}
