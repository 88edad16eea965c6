// Builds lib/, which is what an install from git gets: all three packages as subpaths of `dirobj`.
import { compile, rewriteFiles } from "./compile.ts";

await compile("lib");
rewriteFiles("lib", /\.(?:js|d\.ts)$/, (code) => code.replace(/(?<=(?:from |import\(|import )")@dirobj\//g, "dirobj/"));
