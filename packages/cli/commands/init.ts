import { parseSettings } from "@dirobj/directory-to-object/formats";
import { globOf } from "@dirobj/directory-to-object/utility";
import { withUnionMerge } from "@dirobj/object-to-directory/document";
import { newFileWriter } from "@dirobj/object-to-directory/factories";
import { lstatSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Failure, isConflict, PROBLEM } from "../failure.ts";
import { SettingsDraft } from "../init/draft.ts";
import { lookAround, type Survey } from "../init/survey.ts";
import { describeSkipped, someOf } from "../io/left_out.ts";
import { isInSplit, SETTINGS } from "../io/settings.ts";
import { kindAt } from "../io/sources.ts";
import { inFlags, printLines, tell, visible } from "../io/terminal.ts";

/** A link may lead out of the tree, and nothing is written through it. */
function readOwnFile(path: string): string | undefined {
  const status = lstatSync(path, { throwIfNoEntry: false });
  if (status && !status.isFile()) throw new Failure(`${path}: is not a regular file, so init leaves it alone`);
  return status && readFileSync(path, "utf8");
}

async function decide(draft: SettingsDraft, made: Iterable<string>): Promise<Survey> {
  for (const glob of made) draft.list("ignore", glob, "ignored, as a tool has made it");
  draft.addFormats(await draft.survey());
  let found = await draft.survey();
  draft.chooseBodyKey(found);
  draft.mendErrors(found);
  found = await draft.survey();
  // A file that fails to load hides key clashes in the directories above it, so look again without those files.
  const failing = found.errors.map(({ path }) => globOf(path));
  draft.separateKeys(
    failing.length > 0 ? await draft.survey({ ignore: [...draft.settings.ignore ?? [], ...failing] }) : found,
  );
  return await draft.survey();
}

function describeLeftOut({ skipped, errors, loaded }: Survey, hidden: readonly string[]): string[] {
  const isLoaded = (path: string): boolean => loaded.some((file) => file === path || file.startsWith(`${path}/`));
  const unseen = hidden.filter((path) =>
    !/(?:^|\/)\.(?:git(?!hub|lab)|dirobj|keep$)[^/]*$/.test(path) && !isLoaded(path)
  );
  return [
    ...describeSkipped(skipped),
    ...unseen.length > 0 ? [`hidden, unless a rule under "formats" names their leading dots: ${someOf(unseen)}`] : [],
    ...errors.map(({ message }) =>
      `does not load: ${inFlags(message).replace("pass --encoding", `set "encoding" in ${SETTINGS}`)}`
    ),
  ];
}

export async function init(directory: string, { dryRun }: { dryRun?: boolean }): Promise<number> {
  if (kindAt(directory) !== "directory") throw new Failure(`${directory}: is not a directory`);
  const [settingsPath, attributesPath] = [join(directory, SETTINGS), join(directory, ".gitattributes")];
  const [old, attributes] = [readOwnFile(settingsPath), readOwnFile(attributesPath)];
  const draft = new SettingsDraft(directory, parseSettings(old ?? "{}", settingsPath));
  const isSplit = draft.settings.document !== undefined;
  if (!isSplit && isInSplit(resolve(directory))) {
    throw new Failure(`${directory}: is inside a split document, whose own ${SETTINGS} says how to read it`);
  }
  const { made, hidden } = lookAround(directory);
  // A split gets no new rules, because they would add files to its document.
  const found = isSplit ? await draft.survey() : await decide(draft, made);

  const indent = /^[ \t]+/m.exec(old ?? "")?.[0] ?? "  ";
  const settings = `${JSON.stringify(draft.settings, null, indent)}\n`.replaceAll(
    "\n",
    old?.includes("\r\n") ? "\r\n" : "\n",
  );
  const files = [
    ...old === undefined || draft.decisions.length > 0 ? [[settingsPath, settings] as const] : [],
    ...attributes === withUnionMerge(attributes) ? [] : [[attributesPath, withUnionMerge(attributes)] as const],
  ];
  for (const [path, text] of dryRun ? [] : files) await newFileWriter().writeTextToFile(path, text);

  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [title, ...lines.map((line) => `  ${visible(line)}`)] : [];
  await printLines([...section("Decided:", draft.decisions), ...section("Left out:", describeLeftOut(found, hidden))]);
  const written = files.length > 0
    ? `${dryRun ? "would write" : "wrote"} ${files.map(([path]) => path).join(" and ")}`
    : "nothing to change";
  tell(`files that load: ${found.loaded.length - found.errors.length}; ${written}`);
  if (found.errors.length > 0) {
    const mayIgnore = !found.errors.some(({ path, message }) =>
      isConflict(message) || isInSplit(join(directory, path))
    );
    tell(`fix the files that do not load${mayIgnore ? `, or list them under "ignore" in ${SETTINGS}` : ""}`);
  }
  return found.errors.length > 0 ? PROBLEM : 0;
}
