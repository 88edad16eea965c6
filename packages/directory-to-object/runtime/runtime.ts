import { DirobjError } from "../errors/errors.ts";

// Nothing here imports a `node:` module: the package must load where there are
// none, and on Deno the first such import takes longer than a small load.

/** @internal */
interface Builtins {
  "node:async_hooks": typeof import("node:async_hooks");
  "node:buffer": typeof import("node:buffer");
  "node:child_process": typeof import("node:child_process");
  "node:fs": typeof import("node:fs");
  "node:module": typeof import("node:module");
  "node:os": typeof import("node:os");
  "node:path": typeof import("node:path");
  "node:process": typeof import("node:process");
  "node:url": typeof import("node:url");
  "node:v8": typeof import("node:v8");
}

interface Globals {
  Deno?: typeof Deno;
  Bun?: unknown;
  process?: {
    platform: string;
    env: Record<string, string | undefined>;
    cwd(): string;
    getBuiltinModule?(id: string): unknown;
  };
}

const globals = globalThis as Globals;

export const runtimeName: "Deno" | "Bun" | "Node" = globals.Deno ? "Deno" : globals.Bun ? "Bun" : "Node";
export const platform: string = globals.Deno?.build.os ?? globals.process?.platform ?? "unknown";
export const isWindows: boolean = platform === "windows" || platform === "win32";

/** @internal Left out of the declarations, whose users may have no types for Node. */
export function builtin<Id extends keyof Builtins>(id: Id): Builtins[Id] {
  const module = globals.process?.getBuiltinModule?.(id);
  if (module) return module as Builtins[Id];
  const reason = "is missing from this runtime; use Deno, Bun or Node 20.16 or later, or pass a reader or a writer";
  throw new DirobjError("UNSUPPORTED", id, reason);
}

/** Whether this process has the permission without a prompt. Always true outside Deno. */
export function isGranted(name: "read" | "write" | "run" | "env" | "sys", path?: string): boolean {
  const descriptor = { name, ...path !== undefined && { path } } as Deno.PermissionDescriptor;
  return (globals.Deno?.permissions.querySync(descriptor).state ?? "granted") === "granted";
}

export function workingDirectory(): string {
  return (globals.Deno ?? globals.process)?.cwd() ?? "/";
}

/** On Deno this needs a permission, so only an `env` layer calls it. */
export function environment(): Record<string, string | undefined> {
  return globals.Deno?.env.toObject() ?? globals.process?.env ?? {};
}
