// Shell completion. The script that this prints calls `dirobj complete -- WORDS...` at each Tab.
import { RootCommand, ShellCompDirective } from "@bomb.sh/tab";
import type { Command } from "commander";
import { Failure, WRONG_USE } from "../failure.ts";
import { FormatFlag } from "../flags.ts";
import { print } from "../io/terminal.ts";

const SHELLS = ["bash", "zsh", "fish", "powershell"];

async function newCompleter(program: Command): Promise<RootCommand> {
  const root = new RootCommand();
  root.optionLookupMode = "local";
  for (const command of [program, ...program.commands]) {
    const own = command === program ? root : root.command(command.name(), command.summary());
    if (command.name() === "complete") own.argument("shell", (offer) => SHELLS.forEach((shell) => offer(shell, "")));
    for (const flag of command.createHelp().visibleOptions(command)) {
      if (flag instanceof FormatFlag) await flag.loadChoices();
      const [name, letter] = [flag.long!.slice(2), flag.short?.slice(1)];
      if (!flag.required && !flag.optional) own.option(name, flag.description, letter);
      else own.option(name, flag.description, (offer) => flag.argChoices?.forEach((each) => offer(each, "")), letter);
    }
  }
  // The library never lets the shell offer file names, and most operands are files.
  const { ShellCompDirectiveDefault: files, ShellCompDirectiveNoFileComp: noFiles } = ShellCompDirective;
  return Object.defineProperty(root, "directive", {
    get: () => root.completions.length > 0 ? noFiles : files,
    set() {},
  });
}

export async function complete(words: string[], _flags: unknown, { parent }: Command): Promise<void> {
  const completer = await newCompleter(parent!);
  if ((parent as Command & { rawArgs: string[] }).rawArgs.includes("--")) return completer.parse(words);
  const [shell = ""] = words;
  if (!SHELLS.includes(shell)) throw new Failure(`name a shell: ${SHELLS.join(", ")}`, WRONG_USE);
  completer.setup("dirobj", "dirobj", shell);
  if (shell === "bash") await print("compopt -o default dirobj\n");
}
