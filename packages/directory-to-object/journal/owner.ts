// Finds which process owns a work directory, and whether that process is alive. The directory's name has the form
// PID-RANDOM-LEASE[MACHINE START].
import { localDisk } from "../disk/local_disk.ts";
import { systemCode } from "../errors/errors.ts";
import { builtin, isGranted, platform, runtimeName } from "../runtime/runtime.ts";
import { tryDecode } from "../text/encoding.ts";
import { Fingerprint } from "./fingerprint.ts";
import { workDirectory } from "./journal.ts";

/** Replaces the pid in the name of a work directory whose store has given up or was taken over. */
export const ABANDONED = "abandoned";
const SHORTEST_LEASE_MS = 2000;
const MOST_DOUBLINGS = 15;
/** More than the clocks of two machines should differ by. */
const CLOCK_DOUBT_MS = 5 * 60_000;

function digest(text: string, length: number): string {
  return Number(String(new Fingerprint("file", text)).split(".")[1]).toString(36).padStart(length, "0").slice(-length);
}

function readProc(path: string): string {
  return tryDecode(localDisk().read(`/proc/${path}`, Infinity), "utf-8") ?? "";
}

/** Reads /proc. A pid alone proves little: a killed process lingers as a zombie, and pids are reused. */
function processFacts(pid: number | "self"): { pid: number; hasEnded: boolean; start: string } | undefined {
  try {
    const line = readProc(`${pid}/stat`);
    const fields = line.slice(line.lastIndexOf(")") + 2).split(" ");
    return { pid: parseInt(line), hasEnded: /[ZX]/.test(fields[0]!), start: digest(fields[19]!, 3) };
  } catch {
    return undefined;
  }
}

export function ownPid(): number {
  return runtimeName === "Deno" ? Deno.pid : builtin("node:process").pid;
}

/**
 * Six characters that identify the pid namespace, then three for this process's start time. Empty if this process
 * cannot ask about others.
 */
function findMachine(): string {
  // Deno would prompt, and a store must need no permission outside its directory.
  const mayAsk = isGranted("run") && isGranted("read") && isGranted("sys");
  try {
    if (!mayAsk) return "";
    if (platform !== "linux") return `${digest(builtin("node:os").hostname(), 6)}000`;
    const own = processFacts("self");
    if (own?.pid !== ownPid()) return "";
    return digest(readProc("sys/kernel/random/boot_id") + localDisk().readLink("/proc/self/ns/pid"), 6) + own.start;
  } catch {
    return "";
  }
}

let machine: string | undefined;

/** The name of a work directory. An anonymous name omits the machine, so only its heartbeat shows that it is alive. */
export function workerName(random: string, leaseMs: number, isAnonymous: boolean): string {
  const doublings = Math.min(MOST_DOUBLINGS, Math.ceil(Math.log2(Math.max(1, leaseMs / SHORTEST_LEASE_MS))));
  return `${ownPid()}-${random}-${doublings.toString(16)}${isAnonymous ? "" : machine ??= findMachine()}`;
}

export interface Owner {
  /** For messages. */
  readonly description: string;
  /** `"unknown"` if the owner is on another machine, in another container, or in this same process. */
  readonly state: "running" | "gone" | "unknown";
  /** How long the owner may go without a heartbeat. */
  readonly leaseMs: number;
  /** The time of the last heartbeat, by the owner's clock. */
  readonly lastBeat: number;
}

function askSystem(pid: number, start: string): Owner["state"] {
  try {
    builtin("node:process").kill(pid, 0);
  } catch (error) {
    if (systemCode(error) === "ESRCH") return "gone";
  }
  const facts = platform === "linux" ? processFacts(pid) : undefined;
  if (facts && (facts.hasEnded || (start !== "" && facts.start !== start))) return "gone";
  return pid === ownPid() || start === "" ? "unknown" : "running";
}

/** Whether no process on this machine has the pid. Also true if this process is not allowed to check. */
export function hasEnded(pid: number): boolean {
  return pid !== ownPid() && (!(machine ??= findMachine()) || pid === 0 || askSystem(pid, "") === "gone");
}

export function ownerOf(root: string, worker: string): Owner {
  const [, pid, doublings, place = "", start = ""] =
    /^([1-9]\d{0,8})-\w+(?:-([\da-f])(\w{6})?(\w{3})?)?$/.exec(worker) ??
      [];
  const leaseMs = SHORTEST_LEASE_MS * 2 ** parseInt(doublings ?? "0", 16);
  const lastBeat = localDisk().lstat(workDirectory(root, worker))?.modifiedMs ?? Date.now();
  machine ??= findMachine();
  // A name with no lease is from release 0.1, which names no machine.
  const isHere = pid !== undefined && machine !== "" && (doublings === undefined || place === machine.slice(0, 6));
  const isLongGone = worker.startsWith(ABANDONED) || Date.now() - lastBeat > leaseMs + CLOCK_DOUBT_MS;
  return {
    description: pid ? `process ${pid}${isHere || !place || !machine ? "" : " on another machine"}` : "another process",
    state: isLongGone ? "gone" : isHere ? askSystem(Number(pid), start) : "unknown",
    leaseMs,
    lastBeat,
  };
}

/** A guess for loads, which do not wait to observe a heartbeat. */
export function seemsRunning({ state, leaseMs, lastBeat }: Owner): boolean {
  return state === "running" || (state === "unknown" && Math.abs(Date.now() - lastBeat) < leaseMs);
}
