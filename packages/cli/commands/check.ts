import { type AnyLayer, DirobjError, loadObjectFromDirectory, type Warning } from "@dirobj/directory-to-object";
import { PROBLEM } from "../failure.ts";
import { describeUnread, SKIPPED_HINT, Tally } from "../io/left_out.ts";
import { schemaAt } from "../io/schema.ts";
import { isInSplit } from "../io/settings.ts";
import { kindAt, loadOptions, type SourceFlags, sourceOptions, sourcesOf } from "../io/sources.ts";
import { inFlags, onWarning, printLines, tell, visible } from "../io/terminal.ts";

/** A problem with a whole file is put at its start, so that one pattern matches every line. */
function describe({ path, line, message }: Warning): string {
  const name = visible(path || ".");
  return inFlags(line === undefined ? `${name}:1:1${message.slice(name.length)}` : message);
}

const placeOf = ({ path, line }: Warning): string => `${path}:${line}`;

/** The problems of each split in the source. `onDoubt` gets the findings that may be intended. */
async function checkSplits(
  source: AnyLayer,
  flags: SourceFlags,
  onDoubt: (warning: Warning) => void,
): Promise<Warning[]> {
  if (!("directory" in source) || (source.optional && !source.fileSystemReader && !kindAt(String(source.directory)))) {
    return [];
  }
  const { directory, fileSystemReader } = source;
  const prefix = String(directory).replace(/\/?$/, "/");
  const withPrefix = (warning: Warning): Warning => ({
    ...warning,
    path: prefix + warning.path,
    message: visible(prefix) + warning.message,
  });
  const { checkDocument } = await import("@dirobj/object-to-directory/document");
  const options = {
    ...loadOptions(flags),
    fileSystemReader,
    onWarning: (doubt: Warning) => onDoubt(withPrefix(doubt)),
  };
  return (await checkDocument(directory, options)).map(withPrefix);
}

export async function check(directories: string[], flags: SourceFlags & { schema?: string }): Promise<number> {
  const schema = await schemaAt(flags.schema);
  let found: Warning[] = [];
  const { onSkip, onProgress, whyEmpty, skipped } = new Tally();
  const onFound = (warning: Warning): void => void found.push(warning);
  try {
    const sources = await sourcesOf(directories, flags);
    await loadObjectFromDirectory(sources, {
      ...sourceOptions(directories, flags),
      schema,
      onSkip,
      onProgress,
      onWarning: onFound,
    });
    for (const source of sources) {
      const ofSplits = await checkSplits(source, flags, onFound);
      // The load has reported some of the same problems. Keep the split's messages, which say more.
      const places = new Set(ofSplits.filter(({ code }) => code === "CLASH" || code === "CONFLICT").map(placeOf));
      found = [...found.filter((warning) => !places.has(placeOf(warning))), ...ofSplits];
    }
  } catch (error) {
    if (!(error instanceof DirobjError) || error.code === "INVALID_ARGUMENT") throw error;
    error.errors.forEach(onFound);
  }
  // An ambiguous file may be correct, so it fails the check only with `--strict`.
  const isDoubt = ({ code }: Warning): boolean => code === "AMBIGUOUS" && !flags.strict;
  found.filter(isDoubt).forEach((doubt) => onWarning(doubt));
  const problems = found.filter((warning) => !isDoubt(warning));
  const empty = problems.length === 0 ? whyEmpty(directories) : undefined;
  const unread = empty ? undefined : describeUnread([...skipped].filter((path) => !isInSplit(path)));
  if (unread) tell(`${unread}; ${SKIPPED_HINT}`, "warning");
  if (empty && flags.strict) {
    problems.push({ code: "NO_LOADER", path: directories[0]!, message: `${directories[0]}: ${empty}` });
  } else if (empty) tell(empty, "warning");
  await printLines(problems.map(describe));
  tell(`${problems.length || "no"} problem${problems.length === 1 ? "" : "s"}`);
  return problems.length > 0 ? PROBLEM : 0;
}
