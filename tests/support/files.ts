// Real files in temporary directories.
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";

const base = fs.realpathSync(fs.mkdtempSync(join(process.env.DIROBJ_SCRATCH ?? tmpdir(), "dirobj-")));
process.on("exit", () => fs.rmSync(base, { recursive: true, force: true }));
let count = 0;

class Link {
  constructor(target) {
    this.target = target;
  }
}

export const link = (target) => new Link(target);

/** A path that does not exist yet. */
export function newPath(name = "tree") {
  const parent = join(base, String(count++));
  fs.mkdirSync(parent);
  return join(parent, name);
}

/** Writes contents or links by path. A path that ends in `/` is a directory. */
export function writeTree(files, root = newPath()) {
  fs.mkdirSync(root, { recursive: true });
  for (const [path, content] of Object.entries(files)) {
    const target = join(root, path);
    fs.mkdirSync(path.endsWith("/") ? target : dirname(target), { recursive: true });
    if (content instanceof Link) fs.symlinkSync(content.target, target);
    else if (!path.endsWith("/")) fs.writeFileSync(target, content);
  }
  return root;
}

/** Every path below `root` but the directories that hold something, sorted. */
export function listTree(root, prefix = "") {
  return fs.readdirSync(root, { withFileTypes: true }).flatMap((entry) => {
    if (!entry.isDirectory()) return [prefix + entry.name];
    const inner = listTree(join(root, entry.name), `${prefix}${entry.name}/`);
    return inner.length > 0 ? inner : [`${prefix}${entry.name}/`];
  }).sort();
}

export const visibleFiles = (root) => listTree(root).filter((path) => !/(?:^|\/)\./.test(path));

export const readText = (...path) => fs.readFileSync(join(...path), "utf8");

/** The reverse of `writeTree`, for texts. */
export function readTree(root) {
  return Object.fromEntries(
    listTree(root).map((path) => {
      const status = fs.lstatSync(join(root, path));
      return [
        path,
        status.isSymbolicLink() ? link(fs.readlinkSync(join(root, path))) : status.isFile() ? readText(root, path) : "",
      ];
    }),
  );
}

/** Differs once any file or directory below `root` has been written or replaced. */
export function stamps(root) {
  return ["", ...fs.readdirSync(root, { recursive: true })].sort().map((path) => {
    const { ino, mtimeMs, size } = fs.lstatSync(join(root, path));
    return `${path} ${ino} ${mtimeMs} ${size}`;
  });
}

export const modeOf = (...path) => fs.statSync(join(...path)).mode & 0o7777;

export function utf16(text, order = "le") {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++) view.setUint16(index * 2, text.charCodeAt(index), order === "le");
  return new Uint8Array(view.buffer);
}

export function utf32(text, order = "le") {
  const points = [...text].map((character) => character.codePointAt(0));
  const view = new DataView(new ArrayBuffer(points.length * 4));
  points.forEach((point, index) => view.setUint32(index * 4, point, order === "le"));
  return new Uint8Array(view.buffer);
}

export const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
