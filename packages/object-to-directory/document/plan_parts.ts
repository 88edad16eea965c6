// Plans the files and directories for a divided document.
import {
  findConflictMarkers,
  joinPath,
  type Notes,
  type PlainObject,
  sliceIsOver,
  type Steps,
  textToString,
} from "@dirobj/directory-to-object/internal";
import { DirectoryPlan } from "../plan/directory_plan.ts";
import { type Naming, withKeyNote } from "../plan/names.ts";
import { NO_OLD_DIRECTORY, type OldEntry, type Scanner } from "../plan/old_directory.ts";
import type { Effects, Planned, PlannedDirectory, PlannedFile } from "../plan/plan.ts";
import { chooseStems } from "../plan/stems.ts";
import type { FieldAt } from "../values/identity.ts";
import type { Division, Part } from "./divide.ts";
import { unusual } from "./notes.ts";
import { REST } from "./old_parts.ts";

interface PartPlanner {
  readonly extension: string;
  readonly naming: Naming;
  readonly fieldAt: FieldAt;
  readonly scanner: Scanner;
  readonly effects: Effects;
  /** Whether every part gets the name that a first split would give it, and no note file stays. */
  readonly isTidy: boolean;
  /** Collects the paths of the extracted files whose line ends git must not convert. */
  readonly exactFiles: string[];
  readonly isSpaceInert: boolean;
  /** Collects, by path, the value of each part that the proof need not parse again. */
  readonly values: Map<string, unknown>;
}

/** The old file counts as unchanged if only its line ends differ, since git may have converted those. */
export function planText(path: string, data: string, existing: OldEntry["type"] | undefined): PlannedFile {
  return { kind: "file", path, data, existing: existing as PlannedFile["existing"], matches: (old) => old === data };
}

/** The file name of each part, without its extension. An old part keeps its name. */
function stemsOf({ parts, value, old, path }: Division, fieldAt: FieldAt): string[] {
  const isArray = Array.isArray(value);
  const taken = isArray ? old?.directory.entries ?? [] : parts.flatMap((part) => part.old?.entry ?? []);
  const newcomers = parts.filter((part) => !part.old).map(({ piece: { key }, value, code }) => ({
    key,
    value,
    ending: code?.extension,
  }));
  const siblings = isArray ? value : undefined;
  const stems = chooseStems(
    newcomers,
    taken.map(({ stem }) => stem),
    isArray,
    fieldAt(path),
    old !== undefined,
    siblings,
  )
    .values();
  return parts.map((part) => part.old?.entry.stem ?? stems.next().value!);
}

/** Names the parts as a first split would. A part whose name changes is treated as a new part. */
function withFreshNames(division: Division, fieldAt: FieldAt): { parts: Part[]; stems: string[] } {
  const stems = stemsOf({
    ...division,
    old: undefined,
    parts: division.parts.map((part) => ({ ...part, old: undefined })),
  }, fieldAt);
  return {
    parts: division.parts.map((part, at) => part.old?.entry.stem === stems[at] ? part : { ...part, old: undefined }),
    stems,
  };
}

/** Notes how many lines of the original text look like git's conflict markers, so that a join accepts those. */
function withMarkerCount(layout: PlainObject | undefined, text: string | undefined): PlainObject | undefined {
  const markers = findConflictMarkers(text ?? "").length;
  return markers > 0 ? { ...layout, markers } : layout;
}

/** `more` is added to the layout in its `.dirobj`. */
export function* planDivision(
  division: Division,
  path: string,
  planner: PartPlanner,
  more?: object,
): Steps<PlannedDirectory> {
  const { cutter: { usual }, each, rest, old } = division;
  const { naming, extension, fieldAt, isTidy } = planner;
  const { parts, stems } = isTidy
    ? withFreshNames(division, fieldAt)
    : { parts: division.parts, stems: stemsOf(division, fieldAt) };
  const isArray = Array.isArray(division.value);
  const plan = new DirectoryPlan(
    { path, isArray, old: old?.directory ?? NO_OLD_DIRECTORY, naming },
    planner.scanner,
    planner.effects,
  );
  const endingOf = (part: Part): string | undefined => part.inner ? undefined : part.code?.extension ?? extension;
  const reuse = (entry: OldEntry | undefined, ending: string | undefined): OldEntry | undefined => {
    if (entry?.type !== (ending === undefined ? "directory" : "file") || entry.name !== entry.stem + (ending ?? "")) {
      return undefined;
    }
    plan.keep(entry);
    return entry;
  };
  const keptRest = rest === undefined ? undefined : reuse(old?.rest, extension);
  const kept = parts.map((part) => reuse(part.old?.entry, endingOf(part)));
  const replaced = new Set(parts.map((part) => part.old?.entry));
  for (const entry of old?.unrelated ?? []) plan.keep(entry, entry.name + "/");
  if (!isTidy) plan.retireOldNames();
  for (const entry of plan.leftovers) yield* plan.settle(entry, { mayRemove: true, isReplaced: replaced.has(entry) });

  const [children, usualLayout]: [Planned[], object] = [[], { ...usual.own, ...each }];
  const claim = (
    member: { key: string; stem: string },
    entry: OldEntry | undefined,
    ending: string | undefined,
  ): string =>
    joinPath(
      path,
      entry?.name ?? plan.claimName(Object.assign(member, { path: division.path, label: member.stem }), ending),
    );
  if (rest !== undefined) {
    const member = { key: REST, stem: keptRest?.stem ?? REST };
    children.push(planText(claim(member, keptRest, extension), rest, keptRest?.type));
    plan.addLine(member, { spread: true, layout: withMarkerCount(unusual(division.restLayout ?? {}, each), rest) });
  }
  for (const [index, stem] of stems.entries()) {
    const [part, entry] = [parts[index]!, kept[index]];
    const member = { key: part.piece.key, stem };
    const own = claim(member, entry, endingOf(part));
    const text = part.inner ? undefined : (part.code ?? part.piece).text;
    const layout = withMarkerCount(unusual(part.piece.layout, usualLayout), text);
    const notes: Notes = {
      ...part.code?.notes,
      between: part.between,
      layout,
      spread: part.piece.isWrapped || undefined,
    };
    if (planner.isSpaceInert || part.piece.isOnlyMoved) planner.values.set(own, part.value);
    if (part.inner) children.push(yield* planDivision({ ...part.inner, old: entry && part.inner.old }, own, planner));
    else if (!part.code) children.push(planText(own, text!, entry?.type));
    else {
      const mode = notes.text ?? (notes.lines && "lf");
      if (mode === "exact") planner.exactFiles.push(own);
      const matches = (old: string): boolean => mode !== "exact" && textToString(old, mode) === text;
      children.push({ ...planText(own, text!, entry?.type), matches });
    }
    plan.addLine(member, isArray ? notes : withKeyNote(notes, member, naming));
    if (sliceIsOver()) yield 0;
  }
  const layout = unusual({ ...more, ...division.frame, each: unusual(each, usual.shared) }, usual.frame);
  for (const file of yield* plan.manifest(undefined, true, { exactly: { layout, foldsNotes: isTidy } })) {
    children.push(file);
  }
  return { kind: "directory", path, exists: old !== undefined, children };
}
