// Runs the command for each line of standard input, and answers with a line. That saves starting a process each time.
import { Buffer } from "node:buffer";
import { createRequire } from "node:module";
import process from "node:process";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { cliScript, runtime } from "../support/runtime.ts";

async function run(args) {
  if (runtime === "deno") return await (await import(new URL("main.ts", pathToFileURL(cliScript)).href)).main(args);
  const require = createRequire(cliScript);
  delete require.cache[require.resolve(cliScript)];
  process.argv = [process.execPath, cliScript, ...args];
  await require(cliScript).finished;
  return process.exitCode;
}

const [answer, home] = [process.stdout.write.bind(process.stdout), process.cwd()];
for await (const line of createInterface({ input: process.stdin })) {
  const [{ args, cwd, env }, output] = [JSON.parse(line), { stdout: [], stderr: [] }];
  for (const [stream, chunks] of Object.entries(output)) {
    process[stream].write = (data, done) => (chunks.push(Buffer.from(data)), done?.(), true);
  }
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(cwd);
  const status = await run(args);
  process.chdir(home);
  const [stdout, stderr] = Object.values(output).map((chunks) => String(Buffer.concat(chunks)));
  answer(`${JSON.stringify({ status, stdout, stderr })}\n`);
}
