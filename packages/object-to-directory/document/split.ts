// Plans a split against what the directory holds, and proves that it joins to the document before it is committed.
import { DirobjError, parseDocument } from "@dirobj/directory-to-object";
import { builtInFormats, parseSettings, type Settings } from "@dirobj/directory-to-object/formats";
import {
  compileIgnore,
  DATA_EXTENSIONS,
  decode,
  isContainer,
  joinPath,
  resolveEncoding,
  sameBytes,
  sameData,
  sameValue,
  SETTINGS_NAME,
  type Steps,
} from "@dirobj/directory-to-object/internal";
import { newMemoryReader } from "@dirobj/directory-to-object/readers";
import { filesIn } from "../plan/changes.ts";
import type { OldTree } from "../plan/old_tree.ts";
import { Effects, type Plan, type PlannedFile } from "../plan/plan.ts";
import { compileIdentity } from "../values/identity.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import { divide, type Division } from "./divide.ts";
import { join } from "./join.ts";
import { unusual } from "./notes.ts";
import { type OldParts, readOldParts } from "./old_parts.ts";
import type { SplitOptions } from "./options.ts";
import { planDivision, planText } from "./plan_parts.ts";
import { settle, withUnionMerge } from "./rules.ts";
import { peel, type Surface, USUAL_SURFACE } from "./surface.ts";
import { Wishes } from "./wishes.ts";

const ATTRIBUTES = ".gitattributes";

export interface Source {
  /** As messages call it. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Its glob, if it lies in the directory. */
  readonly glob: string | undefined;
}

/** The texts of the root's own hidden files. Nothing is written through a link. */
function* readHidden(oldTree: OldTree): Steps<Map<string, string>> {
  const { entries } = oldTree.exists ? yield* oldTree.look("") : { entries: [] };
  return new Map(
    entries.filter(({ name }) => name === SETTINGS_NAME || name === ATTRIBUTES).map(({ name, type }) => {
      if (type !== "file") throw new DirobjError("SETTINGS", name, "must be a regular file");
      return [name, decode(oldTree.read(name)!, name).text];
    }),
  );
}

function planHidden(hidden: ReadonlyMap<string, string>, old: Settings, settings: Settings): PlannedFile[] {
  const texts = {
    [SETTINGS_NAME]: sameData(old, settings) ? hidden.get(SETTINGS_NAME)! : `${JSON.stringify(settings, null, 2)}\n`,
    [ATTRIBUTES]: withUnionMerge(hidden.get(ATTRIBUTES)),
  };
  return Object.entries(texts).map(([name, text]) => planText(name, text, hidden.has(name) ? "file" : undefined));
}

/** The files that are no parts, and that stay. */
function* strangers(old: OldParts | undefined, path = ""): Generator<string> {
  for (const { name, isOwned, isIgnored } of old?.directory.entries ?? []) {
    if (!isOwned && !isIgnored) yield joinPath(path, name);
  }
  for (const { entry, inner } of old?.parts ?? []) yield* strangers(inner, joinPath(path, entry.name));
}

/** Joins the planned files in memory, by the same code as a later join. */
function* isExact(
  { root }: Plan,
  old: OldParts | undefined,
  { bytes }: Source,
  value: unknown,
  options: SplitOptions,
): Steps<boolean> {
  const files = filesIn(root).map(({ path, data }) => [path, data] as const);
  const directories = new Set(files.map(([path]) => path.replace(/[^/]*$/, "")));
  const others = [...strangers(old)].filter((path) => directories.has(path.replace(/[^/]*$/, ""))).map((path) =>
    [path, ""] as const
  );
  try {
    const fileSystemReader = newMemoryReader(new Map([...others, ...files]));
    const joined = yield* join("/", {
      fileSystemReader,
      limits: options.limits,
      signal: options.signal,
      onWarning() {},
    }, true);
    return sameBytes(joined.bytes, bytes) && sameValue(joined.value, value);
  } catch (error) {
    if (error instanceof DirobjError && error.code !== "LIMIT") return false;
    throw error;
  }
}

function read(
  source: Source,
  dialect: Dialect,
  fallback: string | undefined,
  options: SplitOptions,
): { text: string; surface: Surface; value: object } {
  const { name, bytes } = source;
  const encoding = fallback === undefined ? undefined : resolveEncoding(fallback);
  const value = parseDocument(bytes, dialect.format, { ...options, encoding, path: name, bigIntegers: "bigint" });
  if (!isContainer(value)) throw new DirobjError("VALUE", name, "only an object or an array can be split");
  return { ...peel(bytes, name, dialect, encoding), value };
}

export function* planSplit(source: Source, shown: string, oldTree: OldTree, options: SplitOptions): Steps<Plan> {
  const hidden = yield* readHidden(oldTree);
  const recorded = parseSettings(hidden.get(SETTINGS_NAME) ?? "{}", SETTINGS_NAME);
  let settings = settle(recorded, source.name, options, source.glob);
  // The parts cannot each have the directive.
  if (/^%YAML 1\.1\s/m.test(new TextDecoder().decode(source.bytes.subarray(0, 4096)))) {
    settings = { ...settings, yamlVersion: "1.1" };
  }
  const dialect = dialectOf(settings);
  const extracted = [recorded, settings].flatMap(({ document }) => Object.values(document?.extract ?? {}));
  const extensions = [".json", ".txt", ...DATA_EXTENSIONS, ...extracted];
  const scanner = { oldTree, extensions, ignore: compileIgnore(settings.ignore) };
  const formats = new Map(
    [...builtInFormats, dialect.format].flatMap((format) => format.extensions.map((each) => [each, format])),
  );
  const old = oldTree.exists ? yield* readOldParts("", formats, scanner) : undefined;
  if (!recorded.document && !options.force && old?.directory.entries.some(({ isIgnored }) => !isIgnored)) {
    throw new DirobjError(
      "STALE",
      shown,
      'is not empty, and is no split document; set "force" to replace the data in it',
    );
  }
  const oldEncoding = old?.directory.manifest?.layout?.encoding;
  const fallback = options.encoding ?? settings.encoding ??
    (/^(?!utf-)/.test(String(oldEncoding)) ? oldEncoding as string : undefined);
  const { text, surface, value } = read(source, dialect, fallback, options);

  const fieldAt = compileIdentity(settings.identity);
  const wishes = new Wishes(settings.document!, text.length);
  const divider = { dialect, wishes, fieldAt, keepsShape: sameData(recorded.document, settings.document) };
  const cutter = dialect.cutterFor(Array.isArray(value), false);
  function* divisions(): Generator<Division> {
    const root = { path: "", level: 1, value, size: text.length, isInRecord: false };
    // JSON is nearly always cut exactly, and the proof of the whole will tell if it is not.
    for (const isWary of dialect.isJson ? [false, true] : [true]) {
      const divided = divide(text, root, old, { ...divider, isWary });
      if (divided) yield divided;
    }
    yield { path: "", value, cutter, frame: {}, each: cutter.usual.shared, rest: text, parts: [], old };
  }
  for (const division of divisions()) {
    const effects = new Effects();
    const planner = {
      extension: dialect.extension,
      naming: { portable: true, encode: undefined, extensions },
      fieldAt,
      scanner,
      effects,
    };
    const root = yield* planDivision(division, "", planner, unusual(surface, USUAL_SURFACE));
    const plan = {
      root: { ...root, children: [...root.children, ...planHidden(hidden, recorded, settings)] },
      effects,
    };
    if (yield* isExact(plan, old, source, value, options)) return plan;
  }
  const reason = "would not join to the same bytes, so nothing was written; " +
    `look for a rule in ${SETTINGS_NAME} that ignores a part, or loads a file that is none`;
  throw new DirobjError("PATCH", source.name, reason);
}
