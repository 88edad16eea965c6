import { CHANGING } from "./table/changing.ts";
import { DOCUMENTS } from "./table/documents.ts";
import { READING } from "./table/reading.ts";
import { UPKEEP } from "./table/upkeep.ts";
import type { CommandSpec } from "./table/spec.ts";

/** The commands, grouped under their headings in the help. */
export const COMMANDS: Readonly<Record<string, readonly CommandSpec[]>> = {
  "Keep a document as parts": DOCUMENTS,
  "Read values": READING,
  "Change values, and keep the comments": CHANGING,
  "Set up and repair": UPKEEP,
};
