// Runs one part of the benchmark, by name.
import process from "node:process";
import * as behaviour from "./behaviour.ts";
import * as documents from "./documents.ts";
import * as github from "./github.ts";
import * as growth from "./growth.ts";
import * as large from "./large_files.ts";
import * as merging from "./merging.ts";
import * as throughput from "./throughput.ts";

await { ...throughput, ...behaviour, ...github, ...documents, ...large, ...growth, ...merging }[process.argv[2]]();
