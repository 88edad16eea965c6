import { DirobjError, loadObjectFromDirectory, type Warning } from "@dirobj/directory-to-object";
import { PROBLEM } from "../failure.ts";
import { layersOf, loadOptions, schemaAt, type SourceFlags } from "../io/sources.ts";
import { inFlags, printLines, tell, visible } from "../io/terminal.ts";

/** A problem with a whole file is put at its start, so that one pattern matches every line. */
function describe({ path, line, message }: Warning): string {
  const name = visible(path || ".");
  return inFlags(line === undefined ? `${name}:1:1${message.slice(name.length)}` : message);
}

export async function check(directories: string[], flags: SourceFlags & { schema?: string }): Promise<number> {
  const schema = await schemaAt(flags.schema);
  const problems: Warning[] = [];
  try {
    await loadObjectFromDirectory(await layersOf(directories, flags), {
      ...loadOptions(flags),
      schema,
      onWarning: (warning) => problems.push(warning),
    });
  } catch (error) {
    if (!(error instanceof DirobjError) || error.code === "INVALID_ARGUMENT") throw error;
    for (const problem of error.errors) problems.push(problem);
  }
  await printLines(problems.map(describe));
  tell(`${problems.length || "no"} problem${problems.length === 1 ? "" : "s"}`);
  return problems.length > 0 ? PROBLEM : 0;
}
