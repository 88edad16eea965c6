// Real mounts and real other users, for a suite that runs as root on Linux.
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import process from "node:process";
import { writeTree } from "./files.ts";
import { commandLine, exec, isRoot, runtime, suiteRoot, tool } from "./runtime.ts";

function succeeds(command, ...args) {
  try {
    return exec(command, args).status === 0;
  } catch {
    return false;
  }
}

/** Runs `work` with `mount ...args` in force, whose last is the mount point. */
export async function withMount(args, work) {
  tool("/", "mount", ...args);
  try {
    return await work();
  } finally {
    exec("umount", [args.at(-1)]);
  }
}

/** The arguments that lay a writable layer over `lower`. */
export function overlayOn(lower) {
  const [upper, work, merged] = [writeTree({}), writeTree({}), writeTree({})];
  return [
    "-t",
    "overlay",
    "overlay",
    "-o",
    `lowerdir=${lower},upperdir=${upper},workdir=${work},redirect_dir=off`,
    merged,
  ];
}

const isLinuxRoot = isRoot && process.platform === "linux";
const canMount = (args) => isLinuxRoot && succeeds("unshare", "-m", "mount", ...args);
const unless = (isPossible, reason) => ({ skip: isPossible ? false : reason });
const canBind = canMount(["--bind", writeTree({}), writeTree({})]);
const probe = join(writeTree({ probe: "" }), "probe");

export const needs = {
  bind: unless(canBind, "needs the right to mount"),
  overlay: unless(canMount(overlayOn(writeTree({}))), "needs the right to mount overlayfs"),
  users: unless(canBind && succeeds("setpriv", "--reuid=4001", "true"), "needs root, setpriv and the right to mount"),
  immutable: unless(
    isLinuxRoot && succeeds("chattr", "+i", probe) && succeeds("chattr", "-i", probe),
    "needs root and a file system with chattr +i",
  ),
  acl: unless(isLinuxRoot && succeeds("setfacl", "-m", "u:4001:r", probe), "needs setfacl"),
};

let open;

/** A directory that every user can reach, which the scratch directory is not. */
export function openDirectory() {
  if (!open) {
    open = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "dirobj-open-")));
    fs.chmodSync(open, 0o755);
    process.on("exit", () => fs.rmSync(open, { recursive: true, force: true }));
  }
  const directory = fs.mkdtempSync(`${open}/`);
  fs.chmodSync(directory, 0o755);
  return directory;
}

/** Runs a program of the suite as a user whose group has the same number. It sees the suite through private mounts. */
export function runAs(uid, groups, program, args) {
  const repository = runtime === "deno" ? suiteRoot : join(suiteRoot, "../..");
  const home = writeTree({ "repository/": "", runtime: "", "cache/": "" }, openDirectory());
  fs.chownSync(join(home, "cache"), uid, uid);
  const moved = (path) => join(home, "repository", relative(repository, path));
  const [command, words] = commandLine(moved(program), args);
  const shell = 'mount --bind "$REPOSITORY" repository && mount --bind "$RUNTIME" runtime && exec "$@"';
  const user = [`--reuid=${uid}`, `--regid=${uid}`, groups.length > 0 ? `--groups=${groups}` : "--clear-groups"];
  return exec("unshare", [
    ...["-m", "sh", "-c", shell, "sh", "setpriv", ...user, join(home, "runtime")],
    ...words.map((word) => word.replace(/(?<=^--config=).*/, moved)),
  ], {
    cwd: home,
    env: {
      ...process.env,
      REPOSITORY: repository,
      RUNTIME: command,
      HOME: join(home, "cache"),
      DENO_DIR: join(home, "cache"),
    },
  });
}
