import { json2dir } from "@dirobj/object-to-directory/jsondir";
import fs from "node:fs";
import { tmpdir } from "node:os";
import process from "node:process";

if (process.getuid() === 0) process.setuid(65534);
const home = fs.mkdtempSync(`${tmpdir()}/dirobj-user-`);
fs.mkdirSync(`${home}/work`);
process.chdir(`${home}/work`);

const locked = { "-path": "locked", "-mode": 0o555, file: { "-content": "filled" } };
for (const options of [{}, { overwrite: true }, { nuke: true }]) await json2dir(locked, options);
console.log(fs.readFileSync("locked/file", "utf8"), (fs.statSync("locked").mode & 0o777).toString(8));

await json2dir({ "-path": "../owned", "-owner": 0 }).catch(({ code, message }) =>
  console.log(code, message.replace(/^.*?: /, ""))
);
for (const path of [undefined, ".."]) {
  await json2dir({ "-path": path, a: {} }, { nuke: true }).catch(({ code }) => console.log(code));
}
console.log(fs.readdirSync(".").join());

fs.chmodSync("locked", 0o700);
process.chdir("/");
fs.rmSync(home, { recursive: true });
