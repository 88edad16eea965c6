import { load } from "js-yaml";
import { readFileSync } from "node:fs";
import process from "node:process";

load(readFileSync(process.argv[2], "utf8"));
