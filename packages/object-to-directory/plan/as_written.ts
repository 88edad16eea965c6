import { newWarning, writtenAt } from "@dirobj/directory-to-object/internal";
import { DATE, describeLosses, respell } from "../syntax/respell.ts";
import type { FileOutput, Rendered } from "./handler.ts";
import { Placement } from "./placement.ts";
import type { Effects } from "./plan.ts";

/** Rewrites a file's text with the original digits, dates and key order that a load with `keepSpelling` recorded. */
export function asWritten(
  placement: Placement,
  output: FileOutput,
  text: string,
  path: string,
  effects: Effects,
): string {
  const { parent, key, value, level, room } = placement;
  const write = (each: unknown): string =>
    (output.render(new Placement(parent, key, each, level, room)) as Rendered).data as string;
  const own = writtenAt(parent?.value, key);
  const respelled = output.format
    ? respell(output.format, value, text, write, own)
    : { text, losses: typeof own?.value === "string" ? [[[], DATE] as const] : [] };
  const loss = describeLosses(respelled, "");
  if (loss) effects.warnings.push(newWarning("SPELLING", path, `${loss.path} ${loss.reason}`));
  return respelled.text;
}
