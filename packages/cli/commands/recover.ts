import { recoverDirectory } from "@dirobj/object-to-directory";
import { PROBLEM } from "../failure.ts";
import { interruptibly } from "../io/interrupt.ts";
import { type WaitFlags, waitOptions } from "../io/sources.ts";
import { onWarning, printLines, tell, visible } from "../io/terminal.ts";

interface RecoverFlags extends WaitFlags {
  finish?: boolean;
  undo?: boolean;
  dryRun?: boolean;
}

const STATES = {
  pending: "not done yet",
  partial: "half done",
  done: "done",
  changed: "changed since, and left as it is",
};

export async function recover(directory: string, flags: RecoverFlags): Promise<number> {
  const { dryRun } = flags;
  const action = flags.finish ? "finish" : flags.undo ? "undo" : undefined;
  const { outcome, changes } = await interruptibly((signal) =>
    recoverDirectory(directory, { ...waitOptions(flags), action, dryRun, signal, onWarning })
  );
  await printLines(changes.map(({ change, path, state }) => `${change} ${visible(path)}: ${STATES[state]}`));
  if (outcome === "none") tell(`${directory}: no store was interrupted`);
  else if (outcome !== "undecided") {
    tell(`${directory}: the interrupted store ${dryRun ? "would be" : "is"} ${outcome}`);
  } else {
    const choice = "pass --finish to make the rest of its changes, or --undo to take back those that it made";
    tell(`${directory}: files were changed after a store was interrupted; ${choice}`, "error");
  }
  return outcome === "undecided" ? PROBLEM : 0;
}
