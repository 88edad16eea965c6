// Follows a guide from top to bottom, as its reader would. A block after "`PATH`:" is a file to write, and a
// `console` block is commands with what they print.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import process from "node:process";
import { readText } from "./files.ts";
import { exec, until } from "./runtime.ts";

export const commandsIn = (transcript) =>
  Array.from(transcript.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm), ([, line, expected]) => ({ line, expected }));

/** `project` has the packages installed. A command that ends in `&` goes on printing until the guide ends. */
export async function followGuide(page, project) {
  const cwd = join(project, page);
  const PATH = join(project, "node_modules/.bin") + delimiter + process.env.PATH;
  const options = { cwd, env: { ...process.env, PATH, PORT: "0" } };
  const running = [];
  let printed = "";

  async function run({ line, expected }) {
    if (line.endsWith(" &")) {
      running.push(spawn("sh", ["-c", `exec ${line.slice(0, -2)} 2>&1`], options));
      running.at(-1).stdout.on("data", (chunk) => printed += chunk);
    } else printed += exec("sh", ["-c", `exec 2>&1; ${line}`], options).stdout;
    if (running.length > 0) await until(() => printed.length >= expected.length, () => `more of:\n${printed}`);
    assert.equal(printed.replaceAll(`${cwd}/`, ""), expected, line);
    printed = "";
  }

  mkdirSync(cwd, { recursive: true });
  try {
    for (const [, path, language, text] of readText(page).matchAll(/(?:`([^`\s]+)`:\n\n)?^```(\w+)\n([^]*?)^```/gm)) {
      if (language === "console") {
        for (const command of commandsIn(text)) await run(command);
      } else {
        assert(path, `this sample is neither a file nor commands:\n${text}`);
        mkdirSync(dirname(join(cwd, path)), { recursive: true });
        writeFileSync(join(cwd, path), text);
      }
    }
  } finally {
    for (const child of running) child.kill();
  }
}
