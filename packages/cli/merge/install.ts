// Makes this command git's merge driver for data files, in one clone.
import { builtInFormats, knownFiles } from "@dirobj/directory-to-object/formats";
import { mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import process from "node:process";
import { fieldsOf, runGit, topOfRepository } from "../io/git.ts";
import { kindAt } from "../io/sources.ts";
import { tell } from "../io/terminal.ts";

/** The driver's exit code for a conflict that it has written. With 1, git could not tell that from a crash. */
export const MARKED = 3;

const [BEGIN, END] = ["# dirobj: begin\n", "# dirobj: end\n"];

const quote = (word: string): string => `'${word.replaceAll("'", "'\\''").replaceAll("%", "%%")}'`;

/** The command line that starts this installation of dirobj. */
function ownCommand(): string[] {
  const { Deno: deno } = globalThis as { Deno?: { mainModule: string } };
  const permissions = ["--allow-read", "--allow-write", "--allow-env", "--allow-sys"];
  return [
    process.execPath,
    ...deno ? ["run", "-q", ...permissions, deno.mainModule] : [realpathSync(process.argv[1]!)],
  ];
}

/** `.git/info/attributes` overrides `.gitattributes`, so the merge attributes of tracked files are repeated there. */
function linesToRepeat(top: string): string[] {
  const fields = fieldsOf(runGit(top, ["check-attr", "-z", "--stdin", "merge"], runGit(top, ["ls-files", "-z"])));
  return fields.flatMap((path, at) => {
    const value = at % 3 === 0 ? fields[at + 2]! : "unspecified";
    if (value === "unspecified" || value === "dirobj" || !/[^/]\.\w+$/.test(path)) return [];
    return `/${path.replace(/[\s*?[\\"]/g, "?")} ${{ set: "merge", unset: "-merge" }[value] ?? `merge=${value}`}`;
  });
}

export function install(): void {
  const top = topOfRepository();
  const driver = `${ownCommand().map(quote).join(" ")} merge --driver --marker-size %L --name=%P -o %A %O %A %B; ` +
    `case $? in 0) exit 0;; ${MARKED}) exit 1;; esac; ` +
    "git merge-file --marker-size=%L -L ours -L base -L theirs %A %O %B || exit 1";
  runGit(top, ["config", "--local", "merge.dirobj.name", "dirobj's merge by structure"]);
  runGit(top, ["config", "--local", "merge.dirobj.driver", driver]);

  const file = resolve(top, runGit(top, ["rev-parse", "--git-path", "info/attributes"]).toString().trimEnd());
  const others = kindAt(file) ? readFileSync(file, "utf8").replace(new RegExp(`${BEGIN}[^]*?${END}`), "") : "";
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, others);
  const globs = [
    ...builtInFormats.flatMap(({ extensions }) => extensions.map((each) => `*${each}`)),
    ...Object.keys(knownFiles).filter((glob) => !glob.endsWith(".lock")),
  ];
  const repeated = linesToRepeat(top).filter((line) => globs.some((glob) => line.includes(`${glob.slice(1)} `)));
  // A later line wins, so the user's existing lines come last.
  writeFileSync(file, BEGIN + [...globs.map((glob) => `${glob} merge=dirobj`), ...repeated, END].join("\n") + others);
  tell(
    'git now merges this clone\'s data files by their structure; "git config --remove-section merge.dirobj" ends that',
  );
}
