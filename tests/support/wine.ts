// Loaded ahead of each test file under Wine. A test that fails after it has asked for something which Wine lacks is
// skipped, with that as its reason. Every other failure counts.
import childProcess from "node:child_process";
import fs from "node:fs";
import { registerHooks, syncBuiltinESMExports } from "node:module";
import nodeTest from "node:test";

const MISSING_TOOLS = ["git", "tar", "zip", "sh"];
let lacked;

fs.symlinkSync = () => {
  throw Object.assign(new Error(lacked = "Wine makes no symbolic links"), { code: "EPERM" });
};

// Wine has no birth times, and gives that of the last change, by which a changed directory would seem a new one.
const { statSync } = fs;
fs.statSync = (...args) => {
  const status = statSync(...args);
  return status && Object.assign(status, { birthtimeMs: 0 });
};

const { spawnSync } = childProcess;
childProcess.spawnSync = (command, ...rest) => {
  if (MISSING_TOOLS.includes(command)) lacked = `Wine has no ${command}`;
  return spawnSync(command, ...rest);
};

export const test = (name, ...rest) => {
  const body = rest.pop();
  return nodeTest(name, ...rest, async (context) => {
    lacked = undefined;
    try {
      await body(context);
    } catch (error) {
      if (!lacked) throw error;
      context.skip(lacked);
    }
  });
};

syncBuiltinESMExports();
registerHooks({ resolve: (name, context, next) => next(name === "node:test" ? import.meta.url : name, context) });
