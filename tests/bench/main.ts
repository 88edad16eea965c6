// Runs one part of the benchmark, by name.
import process from "node:process";
import * as behaviour from "./behaviour.ts";
import * as github from "./github.ts";
import * as throughput from "./throughput.ts";

await { ...throughput, ...behaviour, ...github }[process.argv[2]]();
