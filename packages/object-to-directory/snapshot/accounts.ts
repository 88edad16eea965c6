import { DirobjError } from "@dirobj/directory-to-object";
import { builtin, isWindows, platform } from "@dirobj/directory-to-object/internal";

type Kind = "user" | "group";

/** Asks the system's own database, which may be LDAP and not a file. */
function lookUp(kind: Kind, name: string, path: string): number {
  const [command, args, id] = platform === "darwin"
    ? ["dscacheutil", ["-q", kind, "-a", "name", name], kind === "user" ? /^uid: (\d+)/m : /^gid: (\d+)/m]
    : ["getent", [kind === "user" ? "passwd" : "group", name], /^[^:]*:[^:]*:(\d+)/];
  let answer: string | undefined;
  try {
    const { error, stdout } = builtin("node:child_process").spawnSync(command, args, { encoding: "utf8" });
    answer = error ? undefined : stdout;
  } catch {
    // Deno without --allow-run.
  }
  if (typeof answer !== "string") {
    throw new DirobjError(
      "UNSUPPORTED",
      path,
      `cannot run ${command} to look up the ${kind} "${name}"; give its number`,
    );
  }
  const found = id.exec(answer)?.[1];
  if (found === undefined) throw new DirobjError("VALUE", path, `this system has no ${kind} "${name}"`);
  return Number(found);
}

/** Turns names into ids, and asks about each name once. */
export function newAccounts(): (kind: Kind, given: unknown, path: string) => number | undefined {
  const known = new Map<string, number>();
  return (kind, given, path) => {
    if (given === undefined) return undefined;
    if (isWindows) throw new DirobjError("UNSUPPORTED", path, `a ${kind} cannot be set on Windows`);
    const text = typeof given === "number" || typeof given === "string" ? String(given) : "";
    if (/^\d+$/.test(text) && Number(text) < 2 ** 32 - 1) return Number(text);
    if (typeof given !== "string" || !/^[^-\0][^\0]*$/.test(text)) {
      throw new DirobjError("VALUE", path, `a ${kind} must be a name or an id`);
    }
    const key = `${kind} ${text}`;
    return known.get(key) ?? known.set(key, lookUp(kind, text, path)).get(key)!;
  };
}
