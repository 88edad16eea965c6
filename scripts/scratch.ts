import { existsSync, readFileSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";

/** The suite makes and removes so many files that this on a virtual disk takes longer than all else. */
export function quickDirectory(): string {
  const room = existsSync("/dev/shm") ? statfsSync("/dev/shm") : undefined;
  const isUsable = room && room.bavail * room.bsize > 2 ** 31 &&
    !/^\S+ \/dev\/shm .*noexec/m.test(readFileSync("/proc/mounts", "utf8"));
  return isUsable && !Deno.env.has("TMPDIR") ? "/dev/shm" : tmpdir();
}
