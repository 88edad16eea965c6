// Finds the values of a document that the globs of `split` and `extract` match.
import type { DocumentRules } from "@dirobj/directory-to-object/formats";
import {
  compileGlob,
  encodePathElement,
  getOwn,
  isContainer,
  parseExtractRule,
  rootGlob,
} from "@dirobj/directory-to-object/internal";
import { isCode } from "./extract.ts";

export class Requests {
  /** By path, the extension of the file that a value is to have. */
  readonly extensions: Map<string, string> = new Map();
  /** The containers that must be directories. */
  readonly directories: Set<string> = new Set();
  /** The containers that have an extracted value somewhere inside. */
  readonly aboveCode: Set<string> = new Set();
  /** The globs that have found a value of the right kind. */
  readonly matched: Set<string> = new Set();
  /**
   * Whether the document's lists of lines leave out the line ends, as Postman's do. A list of one line follows this.
   */
  hasBareLines = false;

  constructor({ split = [], extract = {} }: DocumentRules, document: object) {
    const rules = [
      ...Object.entries(extract).map(([rule, extension]) => ({ rule, extension, ...parseExtractRule(rule) })),
      ...split.map((glob) => ({ rule: glob, extension: undefined, glob, condition: undefined })),
    ].map((rule) => ({ ...rule, glob: rootGlob(rule.glob), matches: compileGlob(rootGlob(rule.glob)) }));
    const levels = Math.max(0, ...rules.map(({ glob }) => glob.includes("**") ? Infinity : glob.split("/").length - 1));

    const visit = (container: object, ancestors: readonly string[]): void => {
      for (const [key, value] of Object.entries(container)) {
        const path = `${ancestors.at(-1)}/${encodePathElement(key)}`;
        const matching = rules.filter(({ extension, condition, matches }) =>
          (extension ? isCode(value) : isContainer(value)) && matches(path) &&
          (!condition || String(getOwn(container, condition.key)) === condition.value)
        );
        for (const { rule } of matching) this.matched.add(rule);
        const [first] = matching;
        if (first && !first.extension) { for (const each of [...ancestors, path]) this.directories.add(each); }
        else if (first && [value].flat().join("") !== "") this.#addCode(path, value, first.extension!, ancestors);
        if (isContainer(value) && !first?.extension && ancestors.length < levels) visit(value, [...ancestors, path]);
      }
    };
    if (levels > 0) visit(document, [""]);
  }

  #addCode(path: string, code: string | string[], extension: string, ancestors: readonly string[]): void {
    this.extensions.set(path, extension);
    for (const each of ancestors) this.directories.add(each), this.aboveCode.add(each);
    if (Array.isArray(code) && code.length > 1 && !code[0]!.endsWith("\n")) this.hasBareLines = true;
  }
}
