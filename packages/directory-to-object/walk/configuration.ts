// What `.dirobj.json` files mean to the walker. `settings/` makes these, which keeps the parsers out of the walker.
import type { Entry } from "./entry.ts";
import type { Loader } from "./loader.ts";

/** One `.dirobj.json`. */
export interface SettingsFile {
  readonly text: string;
  /** The path that messages show. */
  readonly path: string;
  /** Turns a path in the loaded tree into the path below this file's directory, or `undefined` if it is elsewhere. */
  localPath(path: string): string | undefined;
}

/** The settings in effect in one directory. Its own `.dirobj.json` overrides those above it. */
export interface Configuration {
  readonly loaders: readonly Loader[];
  readonly encoding: string | undefined;
  /** Inside a split document: the extension of its parts, without the dot. */
  readonly documentFormat: string | undefined;
  /** Whether the innermost file is the one that makes this a split document. */
  readonly startsDocument: boolean;
  /** The `identity` setting of each file that has one, innermost first. */
  readonly identities: readonly {
    readonly identity: string | Readonly<Record<string, string>>;
    readonly localPath: SettingsFile["localPath"];
  }[];
  ignores(path: string): boolean;
  /** Whether a rule lets this hidden entry in. */
  reveals(path: string): boolean;
  /** For a file that is loaded by itself: the built-in format with its extension, even one that a tree would skip. */
  loaderByExtension(name: string): Loader | undefined;
  /** The configuration of a subdirectory that has this file. */
  within(file: SettingsFile): Configuration;
}

/** Whether the directory is the top of a split document. */
export function isSplit({ settingsText, configuration }: Entry): boolean {
  return settingsText !== undefined && configuration!.startsDocument;
}
