#!/usr/bin/env node
/**
 * The `dirobj` command. Importing this module runs it.
 *
 * @module
 */
import process from "node:process";
import { main } from "./main.ts";

process.exitCode = await main(process.argv.slice(2));
