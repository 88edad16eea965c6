import {
  type AnyLayer,
  DirobjError,
  Loaders,
  loadObjectFromDirectory,
  type Warning,
} from "@dirobj/directory-to-object";
import { parseSettings } from "@dirobj/directory-to-object/formats";
import { PROBLEM } from "../failure.ts";
import { Tally } from "../io/left_out.ts";
import { schemaAt } from "../io/schema.ts";
import { loadOptions, type SourceFlags, sourceOptions, sourcesOf } from "../io/sources.ts";
import { inFlags, onWarning, printLines, tell, visible } from "../io/terminal.ts";

/** A problem with a whole file is put at its start, so that one pattern matches every line. */
function describe({ path, line, message }: Warning): string {
  const name = visible(path || ".");
  return inFlags(line === undefined ? `${name}:1:1${message.slice(name.length)}` : message);
}

/** Only a split document is loaded a second time. */
async function findDisagreements(source: AnyLayer, flags: SourceFlags): Promise<Warning[]> {
  if (!("directory" in source)) return [];
  const { directory, fileSystemReader } = source;
  const settings = await Loaders.textFile().loadFile(`${directory}/.dirobj.json`, { fileSystemReader }).catch(() =>
    "{}"
  );
  if (!parseSettings(settings, "").document) return [];
  const { checkDocument } = await import("@dirobj/object-to-directory/document");
  return (await checkDocument(directory, { ...loadOptions(flags), fileSystemReader })).map((warning) => {
    const prefix = String(directory).replace(/\/?$/, "/");
    return { ...warning, path: prefix + warning.path, message: visible(prefix) + warning.message };
  });
}

export async function check(directories: string[], flags: SourceFlags & { schema?: string }): Promise<number> {
  const schema = await schemaAt(flags.schema);
  const problems: Warning[] = [];
  const { onSkip, onProgress, whyEmpty } = new Tally();
  try {
    const sources = await sourcesOf(directories, flags);
    await loadObjectFromDirectory(sources, {
      ...sourceOptions(directories, flags),
      schema,
      onSkip,
      onProgress,
      // A file that may well be right fails only a strict check.
      onWarning: (warning) =>
        warning.code === "AMBIGUOUS" && !flags.strict ? onWarning(warning) : problems.push(warning),
    });
    for (const source of sources) problems.push(...await findDisagreements(source, flags));
  } catch (error) {
    if (!(error instanceof DirobjError) || error.code === "INVALID_ARGUMENT") throw error;
    for (const problem of error.errors) problems.push(problem);
  }
  const empty = problems.length === 0 ? whyEmpty(directories) : undefined;
  if (empty && flags.strict) {
    problems.push({ code: "NO_LOADER", path: directories[0]!, message: `${directories[0]}: ${empty}` });
  } else if (empty) tell(empty, "warning");
  await printLines(problems.map(describe));
  tell(`${problems.length || "no"} problem${problems.length === 1 ? "" : "s"}`);
  return problems.length > 0 ? PROBLEM : 0;
}
