import { stripExtension, stripLastExtension } from "../layout/names.ts";
import { isThenable, type Maybe, type Steps } from "../steps/steps.ts";
import type { Format } from "../types/format.ts";
import type { ValueLoaderOptions } from "../types/options.ts";
import type { FileSystemReader } from "../types/reader.ts";
import type { Entry } from "./entry.ts";
import type { Scope } from "./scope.ts";
import type { ValueLoader } from "../types/loader.ts";

export type Condition = (entry: Entry) => Maybe<boolean>;

export interface LoaderParts {
  readonly name: string;
  /** The one type of entry that it takes, if it is built in. */
  readonly type?: "file" | "directory";
  /** The extensions that the loader takes if it has no conditions. */
  readonly defaultExtensions?: readonly string[];
  readonly conditions?: readonly Condition[];
  /** A warning for the caller, if one of the conditions can never be met. */
  readonly warning?: string | undefined;
  /** The extensions that its conditions ask for. */
  readonly extensions?: readonly string[];
  readonly computeStem?: (entry: Entry) => string | undefined;
  readonly rekey?: (key: string) => string | undefined;
  readonly reader?: FileSystemReader | undefined;
  /** What its files hold, if it is built in. */
  readonly format?: Format | "text";
  readonly defaults?: ValueLoaderOptions | undefined;
  /** The user's loader behind it, which does its own I/O. */
  readonly custom?: ValueLoader<unknown>;
  /** For `./compat`: it takes names and options as they are. See `Setting.isLiteral`. */
  readonly isLiteral?: boolean;
  readonly load: (entry: Entry, scope: Scope) => Steps<unknown>;
}

/** Stays synchronous for as long as the conditions are. */
function meetsAll(conditions: readonly Condition[], entry: Entry, from: number): Maybe<boolean> {
  for (let index = from; index < conditions.length; index++) {
    const answer = conditions[index]!(entry);
    if (isThenable(answer)) return answer.then((met) => met && meetsAll(conditions, entry, index + 1));
    if (!answer) return false;
  }
  return true;
}

/** A loader as the walker sees it. */
export class Loader {
  readonly parts: LoaderParts;
  readonly name: string;
  readonly reader: FileSystemReader | undefined;
  readonly load: LoaderParts["load"];
  readonly rekey: (key: string) => string | undefined;

  constructor(parts: LoaderParts) {
    this.parts = parts;
    this.name = parts.name;
    this.reader = parts.reader;
    this.load = parts.load;
    this.rekey = parts.rekey ?? ((key) => key);
  }

  with(changes: Partial<LoaderParts>): Loader {
    return new Loader({ ...this.parts, ...changes });
  }

  when(condition: Condition): Loader {
    return this.with({ conditions: [...this.parts.conditions ?? [], condition] });
  }

  whenExtensionIsOneOf(extensions: readonly string[]): Loader {
    if (this.parts.isLiteral) {
      const endingOf = (name = ""): string | undefined => extensions.find((extension) => name.endsWith(extension));
      return this.when(({ name }) => endingOf(name) !== undefined).with({
        computeStem: (entry) => {
          const stem = this.stemOf(entry);
          return stem?.slice(0, stem.length - (endingOf(stem)?.length ?? 0));
        },
      });
    }
    // The extension "md" matches "a.md" too, and that file's key should not keep the dot.
    const dotted = extensions.filter((extension) => /^[^.]/.test(extension)).map((extension) => `.${extension}`);
    return this.when((entry) => stripExtension(entry.name, extensions) !== undefined)
      .with({ extensions: [...this.parts.extensions ?? [], ...extensions, ...dotted] });
  }

  accepts(entry: Entry): Maybe<boolean> {
    const { type, conditions, defaultExtensions } = this.parts;
    if (type !== undefined && entry.type !== type) return false;
    if (conditions) return meetsAll(conditions, entry, 0);
    return !defaultExtensions || stripExtension(entry.name, defaultExtensions) !== undefined;
  }

  /** The name without its extension, or `undefined` to leave the entry out. */
  stemOf(entry: Entry): string | undefined {
    const { type, extensions, computeStem } = this.parts;
    const name = computeStem ? computeStem(entry) : entry.name;
    if (name === undefined) return undefined;
    if (extensions) return stripExtension(name, extensions) ?? name;
    return type === "file" ? stripLastExtension(name) : name;
  }
}
