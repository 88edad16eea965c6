// Turns a jsondir tree into a snapshot, or says what is wrong with it.
import {
  type Attributes,
  type Budget,
  isPlainObject,
  joinPath,
  type PlainObject,
  type Snapshot,
} from "@dirobj/directory-to-object/internal";
import { File } from "@dirobj/directory-to-object/jsondir";
import { isBytes, isRecord, toBytes } from "../values/normalize.ts";
import { newAccounts } from "./accounts.ts";
import { chargeNode, checkName, checkTarget, encodeText, invalid } from "./check.ts";
import { parseMode } from "./modes.ts";

const TYPES = new Map<unknown, Snapshot["type"]>([
  ...["-", "f", "file"].map((name) => [name, "file"] as const),
  ...["d", "dir", "directory"].map((name) => [name, "directory"] as const),
  ...["l", "symlink", "symbolic link"].map((name) => [name, "link"] as const),
]);
const LETTERS = { file: "-", directory: "d", link: "l" };
const INHERITABLE = ["-mode", "-umask", "-owner", "-group"];
const ATTRIBUTES = ["-type", "-path", "-name", "-content", "-dest", "-inherit", ...INHERITABLE];

/** The argument of an attribute that is a function. It also has the node's other attributes, without their dashes. */
interface Subject {
  [attribute: string]: unknown;
  name: string;
  path: string;
  type: string;
}

export function evaluate(attribute: unknown, subject: Subject): unknown {
  return typeof attribute === "function" ? attribute({ ...subject }) : attribute;
}

function childKeys(node: PlainObject): string[] {
  return Object.keys(node).filter((key) => !key.startsWith("-") && node[key] !== undefined);
}

/** The bytes of a file. A Buffer or a Uint8Array that has been through `JSON.stringify` is accepted too. */
function toContent(content: unknown, path: string): Uint8Array {
  if (typeof content === "string") return encodeText(content, path);
  if (isBytes(content)) return toBytes(content);
  const list = isPlainObject(content) && content.type === "Buffer" ? content.data : content;
  const isByte = ([key, byte]: [string, unknown], index: number): boolean =>
    key === String(index) && byte === (Number(byte) & 255);
  const entries = typeof list === "object" && list !== null ? Object.entries(list) : [];
  if (entries.length > 0 && entries.every(isByte)) return Uint8Array.from(entries, ([, byte]) => byte);
  throw invalid(path, '"-content" must be a string or bytes');
}

function attributesToPassOn(node: PlainObject, inherited: PlainObject, subject: Subject): PlainObject {
  const given = evaluate(node["-inherit"], subject) ?? false;
  const names = typeof given === "boolean"
    ? (given ? INHERITABLE : [])
    : [given].flat().map((name) => String(name).replace(/^-?/, "-"));
  // Inherited attributes always reach all descendants, so "inherit" in the list is allowed but has no effect.
  if (!names.every((name) => INHERITABLE.includes(name) || name === "-inherit")) {
    throw invalid(subject.path, '"-inherit" must list mode, umask, owner or group');
  }
  // Each attribute comes from the nearest ancestor that sets it.
  const passed = INHERITABLE.filter((name) =>
    names.includes(name) || (inherited["-inherit"] as string[])?.includes(name)
  );
  const own = passed.filter((name) => node[name] !== undefined);
  return {
    ...inherited,
    "-inherit": passed,
    ...(own.includes("-umask") && { "-mode": undefined }),
    ...Object.fromEntries(own.map((name) => [name, node[name]])),
  };
}

export class JsondirConverter {
  readonly #budget: Budget;
  readonly #idOf = newAccounts();

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  #attributes(node: PlainObject, inherited: PlainObject, subject: Subject): Attributes {
    const { path, type } = subject;
    const get = (name: string): unknown => evaluate(node[name] ?? inherited[name], subject);
    const mode = node["-mode"] === undefined && node["-umask"] !== undefined ? undefined : get("-mode");
    const umask = get("-umask");
    const masked = umask === undefined ? undefined : (type === "d" ? 0o777 : 0o666) & ~parseMode(umask, "-umask", path);
    return {
      mode: mode === undefined ? masked : parseMode(mode, "-mode", path),
      uid: this.#idOf("user", get("-owner"), path),
      gid: this.#idOf("group", get("-group"), path),
    };
  }

  /** `-path` is ignored below the root, so that a tree which was read in one place can be written in another. */
  convert(node: unknown, key: string, directory: string, inherited: PlainObject, depth: number): Snapshot {
    const isRoot = depth === 0;
    const subject: Subject = { name: key, path: joinPath(directory, key), type: "" };
    if (!isRecord(node)) throw invalid(subject.path, "must be an object, with children and attributes as its keys");
    const unknown = Object.keys(node).find((name) => name.startsWith("-") && !ATTRIBUTES.includes(name));
    if (unknown) {
      throw invalid(
        subject.path,
        `"${unknown}" is not an attribute; for a file name that starts with "-", use the attribute "-name"`,
      );
    }
    for (const name of ["-content", "-dest", "-inherit", ...INHERITABLE]) {
      const given = node[name] ?? (name === "-inherit" ? undefined : inherited[name]);
      if (given !== undefined && typeof given !== "function") subject[name.slice(1)] = given;
    }
    const keys = childKeys(node);
    const isDirectory = keys.length > 0 || (isRoot && node["-path"] === undefined);
    subject.type = node["-dest"] !== undefined ? "l" : isDirectory ? "d" : "-";
    const type = TYPES.get(evaluate(node["-type"], subject) ?? subject.type);
    if (!type) {
      throw new File.UnknownFileTypeException(
        "VALUE",
        subject.path,
        `"-type" must be one of ${[...TYPES.keys()].join(", ")}`,
      );
    }
    subject.type = LETTERS[type];
    const name = subject.name = isRoot ? key : checkName(evaluate(node["-name"], subject) ?? key, directory);
    const path = subject.path = joinPath(directory, name);
    chargeNode(this.#budget, depth, path);

    const content = evaluate(node["-content"], subject);
    const target = evaluate(node["-dest"], subject);
    if (
      (type !== "directory" && keys.length > 0) || (type !== "file" && content !== undefined) ||
      (type !== "link" && target !== undefined)
    ) {
      throw new File.IncorrectFileTypeException(
        "VALUE",
        path,
        'only a directory has children, only a file "-content", and only a link "-dest"',
      );
    }
    if (type === "link" && target === undefined) {
      throw new File.MissingRequiredParameterException("VALUE", path, 'a link needs a "-dest"');
    }
    const common = { name, ...this.#attributes(node, inherited, subject) };
    const passedOn = attributesToPassOn(node, inherited, subject);
    if (type === "link") return { ...common, type, target: checkTarget(target, path) };
    if (type === "directory") {
      return { ...common, type, children: keys.map((key) => this.convert(node[key], key, path, passedOn, depth + 1)) };
    }
    const bytes = toContent(content ?? "", path);
    this.#budget.spendBytes(bytes.length, path);
    return { ...common, type, bytes };
  }
}
