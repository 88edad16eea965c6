// Works out the settings that a tree needs, by loading the tree and adding a rule for each thing that goes wrong.
import { DirobjError, parseDocument } from "@dirobj/directory-to-object";
import { formatOfFile, knownFiles, type Settings } from "@dirobj/directory-to-object/formats";
import { readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { globOf } from "@dirobj/directory-to-object/utility";
import { type Survey, survey } from "./survey.ts";

const TEMPLATE = /\{\{[^]{0,2000}?\}\}|\{%[^]{0,2000}?%\}|<%[^]{0,2000}?%>/g;
/** The extensions of systemd's files. */
const UNIT = /\.(?:service|socket|timer|target|mount|automount|path|slice|network|netdev|link)$/;
const BODY_KEYS = ["content", "_body", "_content"];
const LARGEST_SNIFFED = 1 << 22;

export class SettingsDraft {
  /** What was decided, and why. */
  readonly decisions: string[] = [];
  settings: Settings;
  readonly #directory: string;

  /** `settings` are the existing ones. The draft only adds to them. */
  constructor(directory: string, settings: Settings) {
    this.#directory = directory;
    this.settings = settings;
  }

  survey(more: Settings = {}): Promise<Survey> {
    return survey(this.#directory, { ...this.settings, ...more });
  }

  #textOf(path: string): string {
    const file = join(this.#directory, path);
    const status = statSync(file, { throwIfNoEntry: false });
    return status?.isFile() && status.size <= LARGEST_SNIFFED ? readFileSync(file, "utf8").replace(/^\ufeff/, "") : "";
  }

  /** Whether a parse error is due to template syntax such as `{{ x }}`: it goes or changes when that is blanked out. */
  #isTemplate({ path, line, message }: DirobjError): boolean {
    const text = this.#textOf(path);
    const blanked = text.replace(TEMPLATE, (found) => found.replace(/./g, "x")).replace(/^[ \t]*x+[ \tx]*$/gm, "");
    try {
      if (blanked !== text) parseDocument(blanked, formatOfFile(path, this.settings)!, { path, onWarning() {} });
      return blanked !== text;
    } catch (error) {
      if (!(error instanceof DirobjError)) throw error;
      return error.line !== line || error.message !== message;
    }
  }

  /** The value of the file in a format, or `undefined`. */
  #tryAs(path: string, name: string, bodyKey = this.settings.bodyKey): unknown {
    try {
      return parseDocument(this.#textOf(path), formatOfFile("any", { formats: { any: name }, bodyKey })!, {
        onWarning() {},
      });
    } catch (error) {
      if (error instanceof DirobjError) return undefined;
      throw error;
    }
  }

  list(entry: "ignore" | "keepExtension", glob: string, why: string): void {
    if (this.settings[entry]?.includes(glob)) return;
    this.settings = { ...this.settings, [entry]: [...this.settings[entry] ?? [], glob] };
    this.decisions.push(`${glob}: ${why}`);
  }

  /**
   * Adds a rule to `formats`. The last rule wins, so an extension's rule goes before existing rules, and a path's
   * after.
   */
  #rule(glob: string, name: string, why: string): void {
    const { formats = {} } = this.settings;
    // An existing rule stays, except that an `ini` rule from this draft may become `ini-lists`.
    const earlier = this.decisions.findIndex((decision) => decision.startsWith(`${glob}: ini, `));
    if (earlier >= 0 && name === "ini-lists") this.decisions.splice(earlier, 1);
    else if (Object.hasOwn(formats, glob)) return;
    this.settings = {
      ...this.settings,
      formats: glob.includes("/") ? { ...formats, [glob]: name } : { [glob]: name, ...formats },
    };
    this.decisions.push(`${glob}: ${name}, ${why}`);
  }

  /** Adds rules for `paths`. One glob is used where `paths` has all the files of a directory with one extension. */
  #ruleFor(paths: readonly string[], among: readonly string[], name: string, why: string): void {
    const globOfKind = (path: string): string =>
      `${globOf(posix.join(posix.dirname(path), "x")).slice(0, -1)}*${globOf(posix.extname(path)).slice(1)}`;
    const chosen = new Set(paths);
    const mixed = new Set(among.filter((path) => !chosen.has(path)).map(globOfKind));
    const counts = new Map<string, number>();
    for (const path of paths) counts.set(globOfKind(path), (counts.get(globOfKind(path)) ?? 0) + 1);
    for (const path of paths) {
      const isWhole = posix.extname(path) !== "" && !mixed.has(globOfKind(path)) && counts.get(globOfKind(path))! > 1;
      this.#rule(isWhole ? globOfKind(path) : globOf(path), name, why);
    }
  }

  /**
   * Chooses a format for each skipped file: by its name or extension, or else by its content if that leaves no doubt.
   */
  addFormats({ skipped }: Survey): void {
    const unknown = skipped.filter((path) => {
      const isKnownByName = Object.hasOwn(knownFiles, posix.basename(path));
      const glob = isKnownByName ? posix.basename(path) : `*${posix.extname(path)}`;
      const name = knownFiles[glob] ?? formatOfFile(path)?.name.toLowerCase();
      if (name !== undefined && glob !== "*") this.#rule(glob, name, `by the ${isKnownByName ? "name" : "extension"}`);
      return name === undefined;
    });
    const isVariables = (path: string): boolean =>
      /(?:^|\/)(?:group|host)_vars\//.test(path) && !/\.[a-z]\w{0,5}$/.test(path) &&
      typeof this.#tryAs(path, "yaml") === "object";
    this.#ruleFor(unknown.filter(isVariables), skipped, "yaml", "as Ansible reads it");
    const hasFrontMatter = (path: string): boolean =>
      /^(?:---|\+\+\+)[^-+]/.test(this.#textOf(path)) && !/\.(?:ya?ml|patch|diff)\b|_vars\//.test(path) &&
      Object.keys(this.#tryAs(path, "markdown", "\0") ?? {}).length > 1;
    this.#ruleFor(unknown.filter(hasFrontMatter), skipped, "markdown", "for the front matter");
    const hasSections = (path: string): boolean =>
      (/(?:^|\/)(?:hosts|inventory|production|staging)$|\.(?:cfg|conf|cnf|inventory)$/.test(path) || UNIT.test(path)) &&
      /^\[[^\]\n]+\]\s*$/m.test(this.#textOf(path)) && this.#tryAs(path, "ini") !== undefined;
    this.#ruleFor(unknown.filter(hasSections), skipped, "ini", "for the sections");
  }

  /** If some front matter has the key `body`, chooses a `bodyKey` that no front matter has. */
  chooseBodyKey({ errors, loaded }: Survey): void {
    const clash = errors.find(({ code, message }) => code === "CLASH" && message.includes('"bodyKey"'));
    if (!clash || this.settings.bodyKey !== undefined) return;
    const keys = new Set(loaded.flatMap((path) => Object.keys(this.#tryAs(path, "markdown", "\0") ?? {})));
    const bodyKey = BODY_KEYS.find((key) => !keys.has(key));
    this.settings = { ...this.settings, bodyKey };
    this.decisions.push(`bodyKey: ${bodyKey}, as the front matter of ${clash.path} has "body"`);
  }

  mendErrors({ errors, warnings, loaded, skipped }: Survey): void {
    for (const { code, path } of errors) {
      if (code === "LINK") this.list("ignore", globOf(path), "ignored, as this link leads nowhere in the tree");
    }
    const repeating = warnings.filter(({ message }) => message.includes('"ini-lists"')).map(({ path }) => path);
    this.#ruleFor([...new Set(repeating)], [...loaded, ...skipped], "ini-lists", "for the repeated keys or sections");
    const broken = errors.filter(({ code, path }) => code === "PARSE" && !/^<{7} /m.test(this.#textOf(path)));
    const commented = new Set(
      broken.map(({ path }) => path).filter((path) =>
        /\.json$/i.test(path) && this.#tryAs(path, "jsonc") !== undefined
      ),
    );
    this.#ruleFor(
      [...commented],
      [...loaded, ...skipped],
      "jsonc",
      "for the comments, trailing commas or strings of several lines",
    );
    const templates = broken.filter((error) => !commented.has(error.path) && this.#isTemplate(error)).map(({ path }) =>
      path
    );
    this.#ruleFor(templates, [...loaded, ...skipped], "text", "as it is a template");
  }

  /** Files whose keys clash keep their extensions. A directory in such a clash gets the plain key. */
  separateKeys({ warnings, loaded }: Survey): void {
    const stemOf = (path: string): string => path.slice(0, path.length - posix.extname(path).length);
    const files = new Set(loaded);
    const clashes = warnings.filter(({ code, line }) => code === "CLASH" && line === undefined);
    const stems = new Set(clashes.map(({ path }) => files.has(path) ? stemOf(path) : path));
    for (const path of loaded.filter((path) => stems.has(stemOf(path)))) {
      this.list("keepExtension", globOf(path), "keeps its extension, as another entry has its key");
    }
  }
}
